#pragma once

#include "lp/check/check.hpp"

namespace infimum::lp {

/// Moves x into its bounds, derives the values that follow from x and y, and checks the solution. A
/// ray, scaled to a largest entry near 1, loses ever more of its smallest entries until it passes.
[[nodiscard]] Findings polish_and_check(const LinearProgram& lp, LpSolution& solution,
                                        double tolerance);

}  // namespace infimum::lp
