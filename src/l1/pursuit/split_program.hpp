// Ax = b as a linear program in the positive and negative parts of x. Pivots do not mind the
// coherent columns and long paths that hold up the other methods.
#pragma once

#include "l1/pursuit/pursuit_problem.hpp"

namespace infimum::l1 {

/// It needs single real coefficients, no sigma, and one rank.
[[nodiscard]] bool is_linear_program(const PursuitProblem& problem);

/// True once the problem has its answer; false if `most_iterations` or the accuracy run out.
[[nodiscard]] bool pursue_by_linear_program(PursuitProblem& problem, const Control& control,
                                            std::int64_t most_iterations);

}  // namespace infimum::l1
