#pragma once

#include <cstdint>
#include <functional>
#include <utility>

#include "base/monitor.hpp"
#include "base/stopwatch.hpp"
#include "parallel/thread_budget.hpp"

namespace infimum {

/// Runs independent tasks on several threads, for as long as that is quicker than one thread.
///
/// While a team lives, BLAS runs on the thread that calls it. The tasks alone divide the work, so
/// results depend neither on the number of threads nor on when the team chooses to use them.
class TaskPool {
 public:
  /// `threads` as for ThreadBudget.
  TaskPool(int threads, const Monitor& monitor);

  /// Calls task(0) to task(count - 1), which must not throw. `flops` is their work in all.
  /// Throws Halt, with some tasks undone, when the monitor expires.
  void run(std::int32_t count, double flops, const std::function<void(std::int32_t)>& task);
  /// `heartbeat` is called as each run begins, on the calling thread, so it can report progress.
  void set_heartbeat(std::function<void()> heartbeat) { heartbeat_ = std::move(heartbeat); }
  [[nodiscard]] const Monitor& monitor() const { return monitor_; }
  [[nodiscard]] int threads() const { return threads_; }
  /// Within a task, the thread that runs it: below threads(), and 0 for the caller of run().
  [[nodiscard]] static int worker() { return worker_; }

 private:
  void run_together(std::int32_t count, const std::function<void(std::int32_t)>& task);

  static inline thread_local int worker_ = 0;

  const Monitor& monitor_;
  int threads_;
  ThreadBudget serial_blas_{1};
  std::function<void()> heartbeat_;
  Stopwatch clock_;
  double seconds_saved_ = 0;
  double alone_until_ = 0;
};

}  // namespace infimum
