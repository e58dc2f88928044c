#pragma once

#include "infimum/lp_check.hpp"

namespace infimum::lp {

/// Checks a solution, and cleans it of rounding errors if it fails: x moves into its bounds, and a
/// ray, scaled to a largest entry near 1, loses ever more of its smallest entries until it passes.
[[nodiscard]] LpEvidence polish_and_check(const LinearProgram& lp, LpSolution& solution,
                                          double tolerance);

}  // namespace infimum::lp
