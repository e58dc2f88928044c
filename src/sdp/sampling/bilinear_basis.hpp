// Matrices with √wₖ qᵢ(xₖ) in row i and column k, where the polynomial qᵢ has degree i.
#pragma once

#include <span>

#include "sdp/numbers.hpp"

namespace infimum::sdp {

/// For the polynomials that are orthonormal under the weights, with positive leading coefficients.
/// Throws Interrupted if the algebra is stopping.
[[nodiscard]] BigMatrix orthonormal_basis(std::span<const Real> points,
                                          std::span<const Real> weights, Index size,
                                          const Algebra& algebra);

/// sₖ Σ cᵢⱼ xₖ^j, for any coefficients c with a row for each polynomial.
[[nodiscard]] BigMatrix scaled_values(const View& coefficients, std::span<const Real> points,
                                      std::span<const Real> scalings, Algebra& algebra);

}  // namespace infimum::sdp
