#pragma once

#include <cstdint>

#include "infimum/linear_program.hpp"

namespace infimum::testing {

/// A seeded LP with small integer data, so ties and degeneracy are common. Over the seeds it has
/// free, fixed and boxed columns; ranges, equalities, free, empty and parallel rows; no rows at
/// all; both senses; and optimal, infeasible and unbounded outcomes.
[[nodiscard]] LinearProgram random_lp(std::uint32_t seed, Index max_rows = 8, Index max_cols = 8);

}  // namespace infimum::testing
