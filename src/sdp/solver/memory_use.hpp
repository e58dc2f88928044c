// The memory of a solve, from the sizes alone.
#pragma once

#include "sdp/solver/layout.hpp"

namespace infimum::sdp {

struct RankMemory {
  double lasting = 0;  ///< The blocks and the tiles of Q.
  double passing = 0;  ///< What a step takes at most beyond that, but for the product Q.
  double product = 0;  ///< What that product takes, but for the node's windows.
};

[[nodiscard]] std::vector<RankMemory> rank_memory(const SdpSizes& sizes, const Layout& layout,
                                                  int precision, int ranks, int threads);

/// For all ranks to call. Throws InputError on all of them if a rank, or the ranks of a node
/// together, lack the memory to iterate. `held_bytes` of it are in this rank's use already.
void require_memory(const SdpSizes& sizes, const Layout& layout, int precision, double held_bytes,
                    const SdpOptions& options);

}  // namespace infimum::sdp
