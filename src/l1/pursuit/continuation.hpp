// Basis pursuit as the end of a lasso path. While the support S and its signs s hold,
//   x(λ) = x(0) - λ d  and  r(λ) = r(0) + λ A d,  with AₛᵀAₛ d = s,
// and r / λ is a dual point. So the path is left as soon as r(0) vanishes, or ‖r(λ)‖ meets sigma.
#pragma once

#include "l1/lasso/working_set.hpp"
#include "l1/pursuit/pursuit_problem.hpp"

namespace infimum::l1 {

[[nodiscard]] Penalty lasso_penalty(const PursuitProblem& problem, double lambda);

/// Goes on from a set that is solved for `lambda`, or from an empty one and infinity. True once the
/// problem has its answer; false if the set runs out of room or accuracy.
[[nodiscard]] bool follow_lasso_path(PursuitProblem& problem, WorkingSet& set, double lambda);

}  // namespace infimum::l1
