#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "base/monitor.hpp"
#include "base/range.hpp"
#include "parallel/thread_budget.hpp"
#include "infimum/l1_options.hpp"
#include "infimum/sparse_matrix.hpp"

namespace infimum::l1 {

/// What a solve may use: time, threads, memory and ranks.
///
/// Vectors of length rows or columns are whole on every rank, with the same bits, so all ranks take
/// the same decisions. Whatever BLAS computes from them is taken from rank 0 to keep it that way.
class L1Context {
 public:
  L1Context(const L1Options& options, const Control& control);

  /// Throws Halt on all ranks if any has been asked to stop or is out of time.
  void halt_together() const;
  /// The same, with the iteration limit; then counts an iteration.
  void begin_iteration();
  void report(std::string_view phase, double objective, double residual, double gap);

  [[nodiscard]] Monitor& monitor() { return monitor_; }
  [[nodiscard]] const Cluster& cluster() const { return cluster_; }
  [[nodiscard]] bool is_root() const { return cluster_.rank() == 0; }
  void broadcast(std::span<double> values) const;
  [[nodiscard]] int threads() const { return budget_.threads(); }
  /// Bytes for this rank: the user's limit, or else what is free. The same on all ranks.
  [[nodiscard]] double memory() const { return memory_; }

 private:
  Monitor monitor_;
  ThreadBudget budget_;
  const Cluster& cluster_;
  double memory_;
};

}  // namespace infimum::l1
