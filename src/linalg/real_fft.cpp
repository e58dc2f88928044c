#include "linalg/real_fft.hpp"

#include <cmath>
#include <numbers>

namespace infimum::linalg {

RealFft::RealFft(std::size_t length)
    : length_(length), fft_(length % 2 == 0 ? length / 2 : length) {
  for (std::size_t k = 0; length % 2 == 0 && k <= length / 2; ++k) {
    const double share = static_cast<double>(k) / static_cast<double>(length);
    turns_.push_back(std::polar(1.0, -std::numbers::pi * (2 * share + 0.5)));
  }
}

// An even length packs neighbouring samples into one complex number, and then parts the spectra of
// the even and the odd samples by their symmetry.
Complexes RealFft::forward(std::span<const double> samples) const {
  const std::size_t half = length_ / 2;
  if (turns_.empty()) {
    Complexes spectrum = fft_({samples.begin(), samples.end()});
    spectrum.resize(half + 1);
    return spectrum;
  }
  Complexes packed(half);
  for (std::size_t k = 0; k < half; ++k) packed[k] = {samples[2 * k], samples[2 * k + 1]};
  packed = fft_(std::move(packed));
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
  packed = fft_(std::move(packed));
  for (std::size_t k = 0; k < packed.size(); ++k) {
    samples[turns_.empty() ? k : 2 * k] = packed[k].real();
    if (!turns_.empty()) samples[2 * k + 1] = -packed[k].imag();
  }
  return samples;
}

}  // namespace infimum::linalg
