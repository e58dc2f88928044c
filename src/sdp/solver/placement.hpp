// Which rank holds which block. All ranks make these calls together.
#pragma once

#include <span>
#include <vector>

#include "sdp/numbers.hpp"

namespace infimum::sdp {

/// Multiplications in an iteration, for each block: its cost until that has been measured.
[[nodiscard]] std::vector<double> estimated_costs(const SampledProgram& program);

/// The rank of each block that evens out cost and memory; empty if the present ranks do as well.
[[nodiscard]] std::vector<int> better_owners(const SampledProgram& program,
                                             std::span<const double> costs, const Cluster& cluster);

void move_blocks(SampledProgram& program, SdpPoint& point, std::span<const int> owners,
                 const Cluster& cluster);

/// Throws InputError, on all ranks, if one lacks the memory to iterate on its blocks.
void require_working_memory(const SampledProgram& program, const Cluster& cluster);

}  // namespace infimum::sdp
