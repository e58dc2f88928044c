#pragma once

#include "sdp/numbers.hpp"

namespace infimum::sdp {

/// A polynomial matrix at its points, before the normalization is eliminated.
struct SampledMatrix {
  SdpShape shape;
  BigMatrix values;  ///< sₖ Wᵢ(xₖ): the block's rows, and a column for each i.
  std::array<BigMatrix, 2> bases;
  BlockSampling sampling;
  std::int64_t line = 0;
};

/// Needs no coefficients. Throws InputError.
[[nodiscard]] SdpShape sampled_shape(const PolynomialMatrix& matrix, Index degree,
                                     std::int64_t max_poles);

/// Throws InputError, with the place and number of the matrix, and Interrupted.
[[nodiscard]] SampledMatrix sample_matrix(const PolynomialMatrix& matrix, Index number,
                                          std::int64_t max_poles, Algebra& algebra);

[[noreturn]] void reject_matrix(const std::string& file, std::int64_t line, Index number,
                                const std::string& cause);

}  // namespace infimum::sdp
