// The lasso on a few columns, from their Gram matrix, by an active-set Newton method.
#pragma once

#include "base/monitor.hpp"
#include "l1/lasso/active_factor.hpp"

namespace infimum::l1 {

/// All vectors go by place in the Gram matrix.
struct SmallLasso {
  linalg::DenseView gram;
  Index most_independent;  ///< The rows of the matrix.
  Vector penalty;          ///< Infinite for a place that is not in use.
  Vector correlation;      ///< Aᵀ(b - Ax), which the solver keeps up to date.
  Vector x;
};

/// Moves x to the optimum, or as far as it gets before the monitor expires, and returns the change,
/// which is more exact than the difference. `factor` holds the nonzeros of x before and after.
[[nodiscard]] Vector solve_small_lasso(SmallLasso& problem, ActiveFactor& factor,
                                       const Monitor& monitor);

}  // namespace infimum::l1
