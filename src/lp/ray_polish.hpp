#pragma once

#include "infimum/lp_check.hpp"

namespace infimum::lp {

/// Checks a solution. A ray is first scaled to a largest entry near 1. If it fails, its smallest
/// entries are taken for rounding dust and dropped, ever more of them, until it passes.
[[nodiscard]] LpEvidence polish_and_check(const LinearProgram& lp, LpSolution& solution,
                                          double tolerance);

}  // namespace infimum::lp
