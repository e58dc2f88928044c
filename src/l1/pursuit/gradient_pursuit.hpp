// Basis pursuit from products alone. Gradient steps solve the lasso while its lambda is steered to
// where the residual meets sigma. The residual is the dual point, and a multiple of x the primal.
#pragma once

#include "l1/pursuit/pursuit_problem.hpp"

namespace infimum::l1 {

/// Goes on from problem.point(). True once the problem has its answer; false if the steps stall,
/// or with `is_hasty` if they are merely slow.
[[nodiscard]] bool pursue_by_gradient(PursuitProblem& problem, bool is_hasty,
                                      std::int64_t most_steps);

}  // namespace infimum::l1
