#include "parallel/task_pool.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <ctime>

namespace infimum {
namespace {

/// Less work than this takes about as long as waking a thread.
constexpr double kLeastSharedFlops = 1e7;
/// On a busy machine the team waits for threads that have no core. It then works alone for this
/// many times the time lost, which bounds the loss to a few percent.
constexpr double kRestFactor = 20;
/// Earlier gains excuse losses up to this many seconds.
constexpr double kMostCredit = 0.25;

double thread_cpu_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

}  // namespace

TaskPool::TaskPool(int threads, const Monitor& monitor)
    : monitor_(monitor), threads_(ThreadBudget(threads).threads()) {}

void TaskPool::run(std::int32_t count, double flops, const std::function<void(std::int32_t)>& task) {
  if (heartbeat_) heartbeat_();
  if (threads_ > 1 && count > 1 && flops >= kLeastSharedFlops && clock_.seconds() >= alone_until_) {
    run_together(count, task);
    return;
  }
  for (std::int32_t i = 0; i < count; ++i) {
    monitor_.halt_if_expired();
    task(i);
  }
}

void TaskPool::run_together(std::int32_t count, const std::function<void(std::int32_t)>& task) {
  const double start = clock_.seconds();
  std::atomic<std::int32_t> next{0};
  std::optional<Status> stop;
  double work_seconds = 0;
#pragma omp parallel num_threads(std::min(threads_, count)) reduction(+ : work_seconds)
  {
    const double before = thread_cpu_seconds();
    worker_ = omp_get_thread_num();
    for (std::int32_t i = next++; i < count; i = next++) {
      task(i);
      if (worker_ != 0) continue;
      stop = monitor_.expired();
      if (stop) next = count;
    }
    work_seconds += thread_cpu_seconds() - before;
    worker_ = 0;
  }
  if (!stop) stop = monitor_.expired();  // The other threads may have taken every task.
  if (stop) throw Halt{*stop};

  const double end = clock_.seconds();
  seconds_saved_ = std::min(seconds_saved_ + work_seconds - (end - start), kMostCredit);
  if (seconds_saved_ < 0) {
    alone_until_ = end - kRestFactor * seconds_saved_;
    seconds_saved_ = 0;
  }
}

}  // namespace infimum
