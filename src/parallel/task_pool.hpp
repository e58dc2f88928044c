#pragma once

#include <cstdint>
#include <functional>
#include <utility>

#include "base/monitor.hpp"
#include "base/stopwatch.hpp"
#include "parallel/thread_budget.hpp"

namespace infimum {

/// Whether BLAS may use the pool's threads between its runs. Within a task it never does.
enum class BlasThreads { one, all };

/// As the work of tasks that are worth sharing, whatever their size.
inline constexpr double kAmpleFlops = 1e18;

/// The one way to run tasks on several threads.
///
/// The tasks alone divide the work, so results depend neither on the number of threads nor on when
/// the pool chooses to use them. If tasks throw, the exception of the lowest is rethrown.
/// A pool holds a ThreadBudget, so it must be made and destroyed on one thread, in stack order.
class TaskPool {
 public:
  using Task = std::function<void(std::int32_t)>;

  /// `threads` as for ThreadBudget.
  explicit TaskPool(int threads, BlasThreads blas = BlasThreads::one);
  /// Its runs throw Halt, with some tasks undone, when the monitor expires.
  TaskPool(int threads, const Monitor& monitor) : TaskPool(threads) { monitor_ = &monitor; }

  /// Calls task(0) to task(count - 1), on several threads for as long as that is quicker than one.
  /// `flops` is their work in all. Thread k begins with task k, and so keeps the pages it touched.
  void run(std::int32_t count, double flops, const Task& task);
  /// The same, for tasks that call share(). Threads without a task take its parts.
  void run_nested(std::int32_t count, const Task& task);
  /// Calls task(round, 0) to task(round, threads() - 1) for one round after another. The threads
  /// stay together, so a round may be as short as microseconds. `flops` is the work of one round.
  /// The tasks must not throw.
  void run_rounds(int rounds, double flops, const std::function<void(int, int)>& task);
  /// Calls part(0) to part(count - 1) from within a task of run_nested().
  void share(std::int32_t count, const Task& part) const;

  /// `heartbeat` is called as each run begins, on the calling thread, so it can report progress.
  void set_heartbeat(std::function<void()> heartbeat) { heartbeat_ = std::move(heartbeat); }
  [[nodiscard]] const Monitor& monitor() const { return *monitor_; }
  [[nodiscard]] int threads() const { return threads_; }
  /// Within a task, the thread that runs it: below threads(), and 0 for the caller of run().
  [[nodiscard]] static int worker() { return worker_; }

 private:
  void run(std::int32_t count, const Task& task, bool is_worth_sharing, bool is_nested);
  [[nodiscard]] int usable_threads() const;
  /// Rests the other threads if they did `work_seconds` of work no sooner than one would have.
  void judge_sharing(double start, double work_seconds);
  /// Returns the processor time of the tasks.
  double run_together(std::int32_t count, const Task& task, bool is_nested);

  static inline thread_local int worker_ = 0;

  Monitor unlimited_;
  const Monitor* monitor_ = &unlimited_;
  int threads_;
  ThreadBudget blas_;
  std::function<void()> heartbeat_;
  Stopwatch clock_;
  double seconds_saved_ = 0;
  double alone_until_ = 0;
};

}  // namespace infimum
