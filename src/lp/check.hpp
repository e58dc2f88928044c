#pragma once

#include "infimum/lp_check.hpp"

namespace infimum::lp {

/// check() for a model that has passed validate().
[[nodiscard]] LpEvidence check_valid(const LinearProgram& lp, const LpSolution& solution,
                                     double tolerance);

}  // namespace infimum::lp
