#pragma once

namespace infimum {

/// The cores that this process may run on: its affinity mask, capped by its control group's quota.
[[nodiscard]] int available_cores();

/// While it lives, OpenMP loops and BLAS calls made by the calling thread use at most threads().
/// The setting belongs to that thread alone, so solves on other threads keep their own.
class ThreadBudget {
 public:
  /// 0 takes every available core; no request gets more than that.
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
