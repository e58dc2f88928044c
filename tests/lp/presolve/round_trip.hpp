#pragma once

#include "infimum/lp_solution.hpp"
#include "lp/presolve/presolve.hpp"

namespace infimum::testing {

/// Solves what presolve left and restores the answer. Expects it to pass the check with no
/// further solve, and an optimal basis to be nonsingular, rightly signed and in need of no
/// iteration.
LpSolution round_trip(const LinearProgram& working, const lp::Presolved& smaller);

}  // namespace infimum::testing
