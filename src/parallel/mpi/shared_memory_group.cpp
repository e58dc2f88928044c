#include "parallel/mpi/shared_memory_group.hpp"

#include <algorithm>
#include <functional>
#include <limits>

#include "base/memory.hpp"
#include "parallel/mpi/launched.hpp"

namespace infimum {
namespace {

class SingleRankGroup final : public SharedMemoryGroup {
 public:
  explicit SingleRankGroup(const Cluster& cluster) : cluster_(cluster) {}

  [[nodiscard]] int rank() const override { return 0; }
  [[nodiscard]] int index() const override { return cluster_.rank(); }
  [[nodiscard]] int count() const override { return cluster_.size(); }
  [[nodiscard]] int lanes() const override { return 1; }
  [[nodiscard]] std::vector<std::int64_t> gather(std::int64_t value) override { return {value}; }
  bool barrier_any(bool flag) override { return flag; }
  [[nodiscard]] double shareable_bytes() const override {
    return std::numeric_limits<double>::infinity();
  }

  [[nodiscard]] std::byte* share(std::size_t bytes) override {
    memory_ = AlignedArray(bytes / sizeof(double) + 1);
    return reinterpret_cast<std::byte*>(memory_.data());
  }

  void reduce_scatter(std::span<const std::int32_t> parts, std::span<std::int32_t> sum) override {
    std::vector<std::int32_t> received(parts.size());
    std::vector<std::span<const std::byte>> outgoing;
    std::vector<std::span<std::byte>> incoming;
    for (std::size_t first = 0; first < parts.size(); first += sum.size()) {
      outgoing.push_back(std::as_bytes(parts.subspan(first, sum.size())));
      incoming.push_back(std::as_writable_bytes(std::span(received).subspan(first, sum.size())));
    }
    cluster_.exchange(outgoing, incoming);
    std::ranges::fill(sum, 0);
    for (std::size_t first = 0; first < parts.size(); first += sum.size()) {
      std::transform(sum.begin(), sum.end(), &received[first], sum.begin(), std::plus());
    }
  }

 private:
  const Cluster& cluster_;
  AlignedArray memory_;
};

}  // namespace

std::unique_ptr<SharedMemoryGroup> join_group(const Cluster& cluster, int ranks_per_node) {
  const auto* launched = dynamic_cast<const LaunchedCluster*>(&cluster);
  if (launched != nullptr && cluster.size() > 1) return launched->split_into_groups(ranks_per_node);
  return std::make_unique<SingleRankGroup>(cluster);
}

}  // namespace infimum
