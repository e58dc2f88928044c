#pragma once

#include "infimum/linear_program.hpp"
#include "infimum/lp_solution.hpp"

namespace infimum::lp {

/// Sets the objective and the row activities from x, and the reduced costs from y, where the
/// solution has them.
void derive_values(const LinearProgram& lp, LpSolution& solution);

}  // namespace infimum::lp
