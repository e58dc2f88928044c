#pragma once

#include "base/team.hpp"
#include "infimum/linear_program.hpp"
#include "infimum/lp_solution.hpp"

namespace infimum::lp::barrier {

/// A regular basis with nearly as many of the wanted columns and rows as are independent, filled up
/// with other rows. `is_wanted` is by column and then by row. Throws Halt.
[[nodiscard]] Basis first_basis(const SparseMatrix& a, const std::vector<bool>& is_wanted,
                                Team& team);

}  // namespace infimum::lp::barrier
