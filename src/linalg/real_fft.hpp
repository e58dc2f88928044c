#pragma once

#include <span>

#include "linalg/complex_fft.hpp"

namespace infimum::linalg {

/// The discrete Fourier transform of real data of any length n, in O(n log n). A spectrum holds
/// the frequencies 0 to n / 2; the others are their conjugates.
class RealFft {
 public:
  explicit RealFft(std::size_t length);

  [[nodiscard]] std::vector<Complex> forward(std::span<const double> samples) const;
  /// n times the samples that have this spectrum.
  [[nodiscard]] std::vector<double> backward(std::span<const Complex> spectrum) const;

 private:
  std::size_t length_;
  ComplexFft fft_;              ///< For an even length, of half of it.
  std::vector<Complex> turns_;  ///< For an even length, -i exp(-2πik / n).
};

}  // namespace infimum::linalg
