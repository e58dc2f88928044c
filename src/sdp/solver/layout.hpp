// Which ranks work on which block.
#pragma once

#include <span>
#include <vector>

#include "base/range.hpp"
#include "infimum/block_placement.hpp"
#include "sdp/solver/demands.hpp"

namespace infimum::sdp {

/// The ranks of each block, of which the first leads. No rank is in two groups of several.
using Layout = std::vector<Range>;

/// Evens out cost and memory. With `may_share`, a block that is too much for one rank gets a group.
[[nodiscard]] Layout planned_layout(std::span<const BlockDemand> demands, int ranks,
                                    bool may_share);

/// `present`, or else a clearly better layout with the same groups.
[[nodiscard]] Layout improved_layout(const Layout& present, std::span<const BlockDemand> demands,
                                     int ranks);

/// The rows, cost and memory of each rank.
[[nodiscard]] std::vector<BlockLoad> rank_loads(const Layout& layout,
                                                std::span<const BlockDemand> demands, int ranks);

}  // namespace infimum::sdp
