// The lasso on a few columns, from their Gram matrix, by an active-set Newton method.
#pragma once

#include "base/monitor.hpp"
#include "l1/lasso/active_factor.hpp"

namespace infimum::l1 {

/// A product of two vectors errs by about this share of their norms.
inline constexpr double kCorrelationNoise = 4 * kEpsilon;

/// All vectors go by place in the Gram matrix.
struct SmallLasso {
  linalg::DenseView gram;
  Index most_independent;  ///< The rows of the matrix.
  Vector penalty;          ///< Infinite for a place that is not in use.
  Vector correlation;      ///< Aᵀ(b - Ax), which the solver keeps up to date.
  Vector x;
  bool is_nonnegative = false;
  /// Without a penalty to measure it by, a correlation below this times its column's norm is
  /// rounding.
  double noise = 0;
};

/// Moves x to the optimum, or as far as it gets before the monitor expires, and returns the change,
/// which is more exact than the difference. `factor` holds the nonzeros of x before and after.
[[nodiscard]] Vector solve_small_lasso(SmallLasso& problem, ActiveFactor& factor,
                                       const Monitor& monitor);

}  // namespace infimum::l1
