#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "base/monitor.hpp"
#include "parallel/thread_budget.hpp"
#include "parallel/mpi/shared_memory_group.hpp"
#include "infimum/big_product.hpp"

namespace infimum::bigfloat {

/// The threads, ranks and nodes that work on one product, and their agreement on when to stop.
class ProductContext {
 public:
  ProductContext(const ProductOptions& options, const Control& control);

  [[nodiscard]] const Cluster& cluster() const { return cluster_; }
  [[nodiscard]] SharedMemoryGroup& node() { return *node_; }
  [[nodiscard]] const Monitor& monitor() const { return monitor_; }
  [[nodiscard]] int threads() const { return threads_; }
  /// The threads of a node are its workers, numbered rank by rank.
  [[nodiscard]] int workers() const { return workers_; }
  [[nodiscard]] int worker(int thread) const { return first_worker_ + thread; }

  /// Calls task(thread), which must not throw, for each of this rank's threads. `flops` is their
  /// work in all. BLAS stays on the thread that calls it.
  void run(double flops, const std::function<void(int)>& task);
  /// The time spent in run().
  [[nodiscard]] double busy_seconds() const { return busy_seconds_; }

  /// Whether work should be dropped. Once true it stays so. Any thread may ask.
  [[nodiscard]] bool is_stopping();
  /// Waits for the node's ranks. False, for all of them, if one is stopping or out of iterations.
  [[nodiscard]] bool begin_round();
  /// Waits for the node's ranks.
  void end_round(std::string_view phase);
  /// Waits for all ranks, and throws Halt on all of them if one is stopping.
  void halt_together();

 private:
  const Cluster& cluster_;
  Monitor monitor_;
  std::unique_ptr<SharedMemoryGroup> node_;
  int threads_;
  ThreadBudget serial_blas_{1};
  int workers_ = 0;
  int first_worker_ = 0;
  double busy_seconds_ = 0;
  std::atomic<Status> stop_{Status::done};
};

}  // namespace infimum::bigfloat
