// The end of the lasso path in double-double, for columns so coherent that their Gram matrix has no
// digits left.
#pragma once

#include "l1/pursuit/pursuit_problem.hpp"

namespace infimum::l1 {

/// `a` is the problem's matrix. Goes on from the support of problem.point(), if A
/// is small enough. True once the problem has its answer.
[[nodiscard]] bool follow_long_path(PursuitProblem& problem, const Matrix& a);

}  // namespace infimum::l1
