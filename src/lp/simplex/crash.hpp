#pragma once

#include "infimum/linear_program.hpp"
#include "infimum/lp_solution.hpp"

namespace infimum::lp {

/// A triangular starting basis in which columns stand in for slacks that would have to leave.
[[nodiscard]] Basis crash_basis(const LinearProgram& lp);

}  // namespace infimum::lp
