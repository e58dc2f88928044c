// The check of the lasso in double-double. It sees only the problem as given, and the answer.
#pragma once

#include "l1/extended/long_products.hpp"
#include "l1/lasso/given_lasso.hpp"

namespace infimum::l1 {

// A ridge counts as rows of the matrix `a`, so a dual point has an entry for each of those too.

/// A dual point θ is feasible if no value exceeds its limit.
struct Correlations {
  Vector values;  ///< |Aᵀθ|, or Aᵀθ if x ≥ 0.
  Vector limits;  ///< The slopes, and the rounding of double-double.
};
[[nodiscard]] Correlations correlations_with(const GivenLasso& given, const LongMatrix& a,
                                             In slopes, const LongVector& point);

/// θ·b − ½‖θ‖² for a multiple θ of `point` that is feasible: no objective is lower.
[[nodiscard]] DoubleDouble lasso_lower_bound(const GivenLasso& given, const LongMatrix& a,
                                             In slopes, const LongVector& point);

/// The bound from the `residual` of an x that doubles have found, once the `free` columns are
/// projected out of it. It is 0 if they are dependent.
[[nodiscard]] DoubleDouble lower_bound_from_residual(const GivenLasso& given, const LongMatrix& a,
                                                     In slopes, std::span<const Index> free,
                                                     In residual, In x);

/// Recomputes the objective of x and the intercept, and measures the gap to `lower_bound`.
[[nodiscard]] LassoResult check_lasso(const GivenLasso& given, double lambda, In x,
                                      double intercept, DoubleDouble lower_bound);

}  // namespace infimum::l1
