#include "linalg/complex_fft.hpp"

#include <kissfft/kissfft.hh>
#include <numbers>

namespace infimum::linalg {
namespace {

/// KISS FFT is quick, and safe on several threads, only for these lengths.
bool has_small_factors(std::size_t length) {
  for (const std::size_t prime : {2, 3, 5}) {
    while (length % prime == 0) length /= prime;
  }
  return length == 1;
}

std::size_t quick_length_for(std::size_t length) {
  if (length > 1 && has_small_factors(length)) return length;
  std::size_t padded = 2 * length;
  while (!has_small_factors(padded)) ++padded;
  return padded;
}

}  // namespace

/// Other lengths become a longer convolution, by jk = (j² + k² - (k - j)²) / 2 (Bluestein, 1970).
class ComplexFft::Plan {
 public:
  explicit Plan(std::size_t length) : padded_(quick_length_for(length)), kiss_(padded_, false) {
    if (padded_ == length) return;
    Complexes kernel(padded_);
    for (std::size_t k = 0; k < length; ++k) {
      const auto square = static_cast<double>(k * k % (2 * length));
      chirp_.push_back(std::polar(1.0, -std::numbers::pi * square / static_cast<double>(length)));
      kernel[k] = kernel[(padded_ - k) % padded_] =
          std::conj(chirp_[k]) / static_cast<double>(padded_);
    }
    kernel_spectrum_ = quick(kernel);
  }

  [[nodiscard]] Complexes operator()(Complexes data) const {
    if (chirp_.empty()) return quick(data);
    for (std::size_t k = 0; k < chirp_.size(); ++k) data[k] *= chirp_[k];
    data.resize(padded_);
    data = quick(data);
    for (std::size_t k = 0; k < padded_; ++k) data[k] = std::conj(data[k] * kernel_spectrum_[k]);
    data = quick(data);
    data.resize(chirp_.size());
    for (std::size_t k = 0; k < chirp_.size(); ++k) data[k] = std::conj(data[k]) * chirp_[k];
    return data;
  }

 private:
  [[nodiscard]] Complexes quick(const Complexes& data) const {
    Complexes spectrum(padded_);
    kiss_.transform(data.data(), spectrum.data());
    return spectrum;
  }

  std::size_t padded_;
  kissfft<double> kiss_;
  Complexes chirp_;
  Complexes kernel_spectrum_;
};

ComplexFft::ComplexFft(std::size_t length) : plan_(std::make_shared<const Plan>(length)) {}

Complexes ComplexFft::operator()(Complexes data) const {
  return (*plan_)(std::move(data));
}

}  // namespace infimum::linalg
