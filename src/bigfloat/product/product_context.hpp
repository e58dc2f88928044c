#pragma once

#include <memory>
#include <string_view>

#include "infimum/big_product.hpp"
#include "parallel/mpi/shared_memory_group.hpp"
#include "parallel/solve_context.hpp"

namespace infimum::bigfloat {

/// Adds the node, whose ranks share the windows of a product and work through them in rounds.
class ProductContext : public SolveContext {
 public:
  ProductContext(const ProductOptions& options, const Control& control);

  [[nodiscard]] SharedMemoryGroup& node() { return *node_; }
  /// The threads of a node are its workers, numbered rank by rank.
  [[nodiscard]] int workers() const { return workers_; }
  [[nodiscard]] int worker(int thread) const { return first_worker_ + thread; }

  /// Calls task(thread) for each of this rank's threads. `flops` is their work in all.
  void run(double flops, const TaskPool::Task& task);
  /// The time spent in run().
  [[nodiscard]] double busy_seconds() const { return busy_seconds_; }

  /// Waits for the node's ranks. False, for all of them, if one is stopping or out of iterations.
  [[nodiscard]] bool begin_round();
  /// Waits for the node's ranks.
  void end_round(std::string_view phase);

 private:
  std::unique_ptr<SharedMemoryGroup> node_;
  int workers_ = 0;
  int first_worker_ = 0;
  double busy_seconds_ = 0;
};

}  // namespace infimum::bigfloat
