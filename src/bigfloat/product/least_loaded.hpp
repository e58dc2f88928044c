#pragma once

#include "infimum/block_placement.hpp"

namespace infimum::bigfloat {

/// A rank for each piece, beside the loads that the ranks have `held` already. The heaviest piece
/// comes first, and each goes to the rank that it leaves lightest in cost and memory.
[[nodiscard]] std::vector<int> least_loaded_ranks(std::span<const BlockLoad> pieces,
                                                  std::span<const BlockLoad> held);

}  // namespace infimum::bigfloat
