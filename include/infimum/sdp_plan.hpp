// What a polynomial matrix program will take on a cluster, from its sizes alone.
#pragma once

#include <filesystem>
#include <vector>

#include "infimum/sdp.hpp"

namespace infimum {

struct SdpSizes {
  Index variables = 0;  ///< The length of y.
  std::vector<SdpShape> shapes;
};

struct SdpMachine {
  int nodes = 1;
  int ranks_per_node = 1;
};

/// Memory is that of the fullest node or rank, at its peak.
struct SdpPlan {
  int threads = 1;  ///< Of each rank.
  double node_bytes = 0;
  /// The node's windows for the product Q, which shrink to fit the memory that is free.
  double window_bytes = 0;
  double least_node_bytes = 0;  ///< Without those windows.
  double rank_bytes = 0;        ///< Likewise.
  int bands = 1;                ///< As in ProductResult.
  Index shared_blocks = 0;      ///< That have a group of ranks.
  int idle_ranks = 0;           ///< That have no block, and work only on Q.
  /// For cores like this machine's, and a network of 10 Gbit/s.
  double step_seconds = 0;
};

/// Of a program in any form that SdpJob reads. Of a sampled one, the blocks' data need not exist.
/// Throws InputError and Interrupted.
[[nodiscard]] SdpSizes read_sdp_sizes(const std::filesystem::path& path,
                                      const SdpOptions& options = {},
                                      const StopToken* stop = nullptr);

/// Takes the precision, the memory limit and the threads from the options. With no number of
/// threads, the ranks of a node divide this machine's cores. Throws InputError.
[[nodiscard]] SdpPlan plan_sdp(const SdpSizes& sizes, const SdpMachine& machine,
                               const SdpOptions& options = {});

}  // namespace infimum
