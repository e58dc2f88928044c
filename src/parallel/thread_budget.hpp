#pragma once

#include <optional>

namespace infimum {

/// The cores that this process may run on: its affinity mask, capped by its control group's quota.
[[nodiscard]] int available_cores();

/// The first number of OMP_NUM_THREADS, which is that for the outermost level, if it is positive.
[[nodiscard]] std::optional<int> threads_from_environment();

/// Ends the calling thread's OpenMP workers, before another thread starts a team. With more workers
/// than cores, even idle ones, OpenMP sleeps at every barrier instead of spinning.
void dismiss_idle_threads();

/// While it lives, OpenMP loops and BLAS calls made by the calling thread use at most threads().
/// The setting belongs to that thread alone, so solves on other threads keep their own.
class ThreadBudget {
 public:
  /// 0 takes what OMP_NUM_THREADS and the host's own OpenMP setting allow. No request gets more
  /// than the available cores, or more than one thread where no team can start.
  explicit ThreadBudget(int requested);
  ThreadBudget(const ThreadBudget&) = delete;
  ThreadBudget& operator=(const ThreadBudget&) = delete;
  ~ThreadBudget();

  [[nodiscard]] int threads() const { return threads_; }

 private:
  int threads_;
  int earlier_;
};

}  // namespace infimum
