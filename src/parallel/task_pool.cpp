#include "parallel/task_pool.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <ctime>
#include <exception>
#include <limits>
#include <mutex>

#include "base/range.hpp"
#include "parallel/race.hpp"

namespace infimum {
namespace {

/// Less work than this takes about as long as waking a thread.
constexpr double kLeastSharedFlops = 1e7;
/// On a busy machine the pool waits for threads that have no core. It then works alone for this
/// many times the time lost, which bounds the loss to a few percent.
constexpr double kRestFactor = 20;
/// Earlier gains excuse losses up to this many seconds.
constexpr double kMostCredit = 0.25;
/// The parts that idle threads take are not timed, so the tasks count this much more.
constexpr double kNestedWorkFactor = 1.5;
/// For each thread of a round: less takes about as long as their meeting.
constexpr double kLeastFlopsPerRound = 2e5;
/// Waiting between rounds counts as processor time, so only this share of that is taken for work.
constexpr double kBusyShare = 0.75;

double thread_cpu_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

/// Keeps the exception of the lowest task.
class FirstFailure {
 public:
  void attempt(std::int32_t index, const TaskPool::Task& task) noexcept {
    try {
      task(index);
    } catch (...) {
      const std::scoped_lock lock(mutex_);
      if (failure_ && index_ < index) return;
      failure_ = std::current_exception();
      index_ = index;
    }
  }
  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  std::mutex mutex_;
  std::exception_ptr failure_;
  std::int32_t index_ = 0;
};

}  // namespace

TaskPool::TaskPool(int threads, BlasThreads blas)
    : threads_(ThreadBudget(threads).threads()), blas_(blas == BlasThreads::all ? threads_ : 1) {}

void TaskPool::run(std::int32_t count, double flops, const Task& task) {
  run(count, task, count > 1 && flops >= kLeastSharedFlops, false);
}

void TaskPool::run_nested(std::int32_t count, const Task& task) {
  run(count, task, count > 0, true);
}

void TaskPool::run(std::int32_t count, const Task& task, bool is_worth_sharing, bool is_nested) {
  if (heartbeat_) heartbeat_();
  std::optional<ThreadBudget> serial_blas;
  if (blas_.threads() > 1) serial_blas.emplace(1);
  if (!is_worth_sharing || usable_threads() == 1) {
    for (std::int32_t i = 0; i < count; ++i) {
      monitor_->halt_if_expired();
      task(i);
    }
    return;
  }
  const double start = clock_.seconds();
  judge_sharing(start, (is_nested ? kNestedWorkFactor : 1) * run_together(count, task, is_nested));
}

void TaskPool::run_rounds(int rounds, double flops, const std::function<void(int, int)>& task) {
  const int team =
      static_cast<int>(std::min<double>(usable_threads(), flops / kLeastFlopsPerRound));
  if (team < 2) {
    for (int round = 0; round < rounds; ++round) {
      for (int part = 0; part < threads_; ++part) task(round, part);
    }
    return;
  }
  const double start = clock_.seconds();
  double least_seconds = std::numeric_limits<double>::infinity();
#pragma omp parallel num_threads(team) reduction(min : least_seconds)
  {
    const double before = thread_cpu_seconds();
    const Range parts = Range{0, threads_}.part(omp_get_thread_num(), omp_get_num_threads());
    for (int round = 0; round < rounds; ++round) {
      for (int part = parts.first; part < parts.end(); ++part) task(round, part);
#pragma omp barrier
    }
    least_seconds = thread_cpu_seconds() - before;
  }
  judge_sharing(start, kBusyShare * team * least_seconds);
}

int TaskPool::usable_threads() const {
  if (threads_ == 1 || clock_.seconds() < alone_until_) return 1;
  return std::min(threads_, Race::cores_of_this_thread());
}

void TaskPool::judge_sharing(double start, double work_seconds) {
  const double end = clock_.seconds();
  seconds_saved_ = std::min(seconds_saved_ + work_seconds - (end - start), kMostCredit);
  if (seconds_saved_ < 0) {
    alone_until_ = end - kRestFactor * seconds_saved_;
    seconds_saved_ = 0;
  }
}

void TaskPool::share(std::int32_t count, const Task& part) const {
  if (count == 1 || threads_ == 1) {
    for (std::int32_t i = 0; i < count; ++i) part(i);
    return;
  }
  FirstFailure failure;
  for (std::int32_t i = 0; i < count; ++i) {
#pragma omp task default(shared) firstprivate(i)
    failure.attempt(i, part);
  }
#pragma omp taskwait
  failure.rethrow();
}

double TaskPool::run_together(std::int32_t count, const Task& task, bool is_nested) {
  FirstFailure failure;
  std::atomic<std::int32_t> taken{0};
  std::optional<Status> stop;
  double work_seconds = 0;
  const int team = is_nested ? threads_ : std::min(usable_threads(), count);
#pragma omp parallel num_threads(team) reduction(+ : work_seconds)
  {
    const double before = thread_cpu_seconds();
    worker_ = omp_get_thread_num();
    for (std::int32_t i = worker_; i < count; i = omp_get_num_threads() + taken++) {
      failure.attempt(i, task);
      if (worker_ != 0) continue;
      stop = monitor_->expired();
      if (stop) taken = count;
    }
    work_seconds += thread_cpu_seconds() - before;
    // Threads that wait here run the parts of share().
    if (is_nested) {
#pragma omp barrier
    }
    worker_ = 0;
  }
  failure.rethrow();
  if (stop) throw Halt{*stop};
  monitor_->halt_if_expired();
  return work_seconds;
}

}  // namespace infimum
