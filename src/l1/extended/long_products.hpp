// Products with a matrix in double-double, for where rounding in doubles could decide a check. They
// read columns, so all ranks call them together, and they throw Halt.
#pragma once

#include "l1/extended/long_matrix.hpp"

namespace infimum::l1 {

/// A bound on the rounding of a double-double sum, as a share of the size of its terms.
inline constexpr double kLongRounding = 1e-28;

/// The same for a sum of `terms` doubles, whose errors add as a random walk (Higham and Mary,
/// 2019).
[[nodiscard]] inline double rounding_of_sum(double terms) {
  return kEpsilon * (std::sqrt(terms) + 2);
}

/// What rounding in doubles may add to the norm of b − Ax. `sizes` are the columns' norms.
[[nodiscard]] double rounding_of_residual(In sizes, In x, In b);

/// b − Ax.
[[nodiscard]] LongVector long_residual(const LongMatrix& a, In x, In b);

/// Aᵀy, rounded once. An entry that is below its limit beyond doubt may be that of a plain product.
/// `sizes` are at least the columns' norms.
[[nodiscard]] Vector long_correlations(const LongMatrix& a, In sizes, const LongVector& y,
                                       In limits);

}  // namespace infimum::l1
