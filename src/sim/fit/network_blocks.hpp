// The row problems of a network. Features and targets are centred, so a row's bias is free and
// follows from the means.
#pragma once

#include "infimum/sim_fit.hpp"
#include "sim/admm/row_block.hpp"
#include "sim/fit/moments.hpp"

namespace infimum::sim {

[[nodiscard]] std::vector<BlockPlan> plan_blocks(const RowModel& network,
                                                 std::span<const Range> layers, SimMask mask);

/// Each row starts from the network's own weights. Its penalty is inversely proportional to its
/// effect on the outputs, so that one λ buys the same error everywhere.
[[nodiscard]] std::vector<RowBlock> network_blocks(const RowModel& network,
                                                   std::span<const Range> layers,
                                                   std::span<const BlockPlan> plans,
                                                   const Moments& moments, double kappa,
                                                   L1Context& context);

}  // namespace infimum::sim
