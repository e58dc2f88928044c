#pragma once

#include "infimum/lp_solve.hpp"

namespace infimum::mip {

/// For a valid model with integer columns, and valid options. `basis` may be null.
[[nodiscard]] LpResult solve(const LinearProgram& lp, const Basis* basis, const LpOptions& options,
                             const Control& control);

}  // namespace infimum::mip
