// Bringing the blocks to the ranks that a layout names. All ranks make these calls together.
#pragma once

#include "sdp/solver/block_group.hpp"
#include "sdp/solver/layout.hpp"

namespace infimum::sdp {

/// Only the ranks of an MPI job can form groups.
[[nodiscard]] bool can_share_blocks(const Cluster& cluster);

/// The rank that has each block in its program.
[[nodiscard]] Layout present_layout(const SampledProgram& program, const Cluster& cluster);

/// Sends each block, which must be whole if it has to move, to its leader.
void move_blocks(SampledProgram& program, SdpPoint& point, const Layout& layout,
                 const Cluster& cluster);

/// Forms the groups, once the blocks are with their leaders. A leader that has all the rows of B
/// deals them out. Otherwise the other ranks have read theirs, and pass them as `guest_rows`.
[[nodiscard]] SharedBlock form_groups(SampledProgram& program, BigMatrix guest_rows,
                                      const Layout& layout, const Cluster& cluster);

}  // namespace infimum::sdp
