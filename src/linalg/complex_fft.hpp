#pragma once

#include <complex>
#include <cstddef>
#include <memory>
#include <vector>

namespace infimum::linalg {

using Complex = std::complex<double>;
using Complexes = std::vector<Complex>;

/// The discrete Fourier transform Σ x[j] exp(-2πi jk / n) of any length n, in O(n log n).
class ComplexFft {
 public:
  explicit ComplexFft(std::size_t length);

  [[nodiscard]] Complexes operator()(Complexes data) const;

 private:
  class Plan;

  std::shared_ptr<const Plan> plan_;
};

}  // namespace infimum::linalg
