#include "linalg/real_fft.hpp"

#include <cmath>
#include <kissfft/kissfft.hh>
#include <numbers>

namespace infimum::linalg {
namespace {

using std::numbers::pi;
using Complexes = std::vector<Complex>;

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
class RealFft::ComplexFft {
 public:
  explicit ComplexFft(std::size_t length)
      : padded_(quick_length_for(length)), kiss_(padded_, false) {
    if (padded_ == length) return;
    Complexes kernel(padded_);
    for (std::size_t k = 0; k < length; ++k) {
      const auto square = static_cast<double>(k * k % (2 * length));
      chirp_.push_back(std::polar(1.0, -pi * square / static_cast<double>(length)));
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

RealFft::RealFft(std::size_t length)
    : length_(length), fft_(std::make_unique<ComplexFft>(length % 2 == 0 ? length / 2 : length)) {
  for (std::size_t k = 0; length % 2 == 0 && k <= length / 2; ++k) {
    const double share = static_cast<double>(k) / static_cast<double>(length);
    turns_.push_back(std::polar(1.0, -pi * (2 * share + 0.5)));
  }
}

RealFft::~RealFft() = default;

// An even length packs neighbouring samples into one complex number, and then parts the spectra of
// the even and the odd samples by their symmetry.
Complexes RealFft::forward(std::span<const double> samples) const {
  const std::size_t half = length_ / 2;
  if (turns_.empty()) {
    Complexes spectrum = (*fft_)({samples.begin(), samples.end()});
    spectrum.resize(half + 1);
    return spectrum;
  }
  Complexes packed(half);
  for (std::size_t k = 0; k < half; ++k) packed[k] = {samples[2 * k], samples[2 * k + 1]};
  packed = (*fft_)(std::move(packed));
  Complexes spectrum(half + 1);
  for (std::size_t k = 0; k <= half; ++k) {
    const Complex own = packed[k == half ? 0 : k];
    const Complex mirror = std::conj(packed[k == 0 ? 0 : half - k]);
    spectrum[k] = 0.5 * (own + mirror + turns_[k] * (own - mirror));
  }
  return spectrum;
}

// The backward transform is the conjugate of the forward transform of the conjugates.
std::vector<double> RealFft::backward(std::span<const Complex> spectrum) const {
  const std::size_t half = length_ / 2;
  std::vector<double> samples(length_);
  Complexes packed(turns_.empty() ? length_ : half);
  for (std::size_t k = 0; k < packed.size(); ++k) {
    if (turns_.empty()) {
      packed[k] = k <= half ? std::conj(spectrum[k]) : spectrum[length_ - k];
    } else {
      const Complex own = std::conj(spectrum[k]);
      packed[k] = own + spectrum[half - k] + turns_[k] * (own - spectrum[half - k]);
    }
  }
  packed = (*fft_)(std::move(packed));
  for (std::size_t k = 0; k < packed.size(); ++k) {
    samples[turns_.empty() ? k : 2 * k] = packed[k].real();
    if (!turns_.empty()) samples[2 * k + 1] = -packed[k].imag();
  }
  return samples;
}

}  // namespace infimum::linalg
