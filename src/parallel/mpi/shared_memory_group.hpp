#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "infimum/cluster.hpp"

namespace infimum {

/// The ranks of a cluster that share memory with this one. All of them make the same calls.
class SharedMemoryGroup {
 public:
  virtual ~SharedMemoryGroup() = default;

  /// This rank's place in the node.
  [[nodiscard]] virtual int rank() const = 0;
  /// This node's place among the cluster's count() nodes.
  [[nodiscard]] virtual int index() const = 0;
  [[nodiscard]] virtual int count() const = 0;
  /// The ranks of the smallest node. For each l below it, rank l of every node makes up a lane.
  [[nodiscard]] virtual int lanes() const = 0;

  /// The value of each of the node's ranks.
  [[nodiscard]] virtual std::vector<std::int64_t> gather(std::int64_t value) = 0;
  /// Waits for the node's ranks, and makes their writes visible. True if any passed true.
  virtual bool barrier_any(bool flag) = 0;

  /// The most that share() could give.
  [[nodiscard]] virtual double shareable_bytes() const = 0;
  /// Untouched memory for all the node's ranks, on a cache line. Call it once; the node owns it.
  [[nodiscard]] virtual std::byte* share(std::size_t bytes) = 0;

  /// For the ranks of a lane. `parts` has count() parts of the size of `sum`, and the rank on
  /// node n gets the sum of everyone's part n.
  virtual void reduce_scatter(std::span<const std::int32_t> parts, std::span<std::int32_t> sum) = 0;
};

/// For all ranks to call. A positive `ranks_per_node` splits each machine into nodes of that many.
/// In a cluster that MPI did not launch, each rank is a node.
[[nodiscard]] std::unique_ptr<SharedMemoryGroup> join_group(const Cluster& cluster,
                                                            int ranks_per_node);

}  // namespace infimum
