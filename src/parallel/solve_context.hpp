#pragma once

#include <atomic>
#include <span>
#include <string_view>
#include <utility>

#include "base/monitor.hpp"
#include "infimum/cluster.hpp"
#include "parallel/task_pool.hpp"

namespace infimum {

/// The monitor, threads and ranks of one solve, and their agreement on when to stop.
///
/// A rank that left by itself would leave the others waiting. So work only notes a stop, through
/// is_stopping(), and all ranks leave together at the next halt_together().
class SolveContext {
 public:
  /// A null `cluster` stands for this process alone.
  SolveContext(const Limits& limits, const Control& control, const Cluster* cluster,
               BlasThreads blas);

  [[nodiscard]] Monitor& monitor() { return monitor_; }
  [[nodiscard]] const Monitor& monitor() const { return monitor_; }
  /// Its runs never throw Halt.
  [[nodiscard]] TaskPool& pool() const { return pool_; }
  [[nodiscard]] int threads() const { return pool_.threads(); }
  [[nodiscard]] const Cluster& cluster() const { return cluster_; }
  [[nodiscard]] bool is_root() const { return cluster_.rank() == 0; }
  /// Gives all ranks the root's values.
  void broadcast(std::span<double> values) const;

  /// Whether this rank should drop its work. Once true it stays so. Any thread may ask.
  [[nodiscard]] bool is_stopping() const;
  void stop(Status cause) { stop_ = cause; }
  /// While this is off, work goes on in spite of a stop. All ranks must set it alike. Returns
  /// the setting before.
  bool allow_stopping(bool is_allowed) { return std::exchange(may_stop_, is_allowed); }

  // All ranks must call these together.

  /// Throws the same Halt on all ranks if one of them is stopping.
  void halt_together() const;
  /// The same, also at the iteration limit; then counts an iteration.
  void begin_iteration();
  /// Runs tasks of a millisecond or more, skips the rest after a stop, and calls halt_together().
  void run_tasks(std::int32_t count, const TaskPool::Task& task) const;

  void report(std::string_view phase, double objective = Progress::kUnknown,
              double residual = Progress::kUnknown, double gap = Progress::kUnknown);

 private:
  void halt_if_any(std::optional<Status> cause) const;

  Monitor monitor_;
  const Cluster& cluster_;
  mutable TaskPool pool_;
  bool may_stop_ = true;
  mutable std::atomic<Status> stop_{Status::done};
};

}  // namespace infimum
