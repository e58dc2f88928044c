#pragma once

#include <cstdint>
#include <optional>

#include "base/stopwatch.hpp"
#include "infimum/control.hpp"
#include "infimum/options.hpp"
#include "infimum/status.hpp"

namespace infimum {

/// Ends an engine's work from any depth, at a limit or in numerical trouble. The engine catches it.
struct Halt {
  Status status;
};

/// A contender's place in a race; see parallel/race.hpp.
class WorkClock {
 public:
  virtual void advance(double work) = 0;
  [[nodiscard]] virtual bool is_beaten() const = 0;
  virtual void claim() = 0;
  virtual ~WorkClock() = default;
};

/// The one link from a running solve to the outside: its clock, iteration count, limits, stop
/// token and progress callback. Used from the solving thread only.
class Monitor {
 public:
  explicit Monitor(const Limits& limits = {}, Control control = {});

  /// For a part of the solve, on any thread: the same clock, time limit and stop token, but its own
  /// count of iterations, and no listener.
  [[nodiscard]] Monitor branch(std::int64_t most_iterations = Limits{}.max_iterations) const;

  void count_iteration() { ++iterations_; }
  void count_iterations(std::int64_t count) { iterations_ += count; }
  [[nodiscard]] std::int64_t iterations_left() const {
    return limits_.max_iterations - iterations_;
  }
  [[nodiscard]] std::int64_t iterations() const { return iterations_; }
  [[nodiscard]] double seconds() const { return clock_.seconds(); }

  /// A stop request, a lost race or the time limit. Costs one reading of the clock.
  [[nodiscard]] std::optional<Status> expired() const;
  void halt_if_expired() const;
  /// expired(), or the iteration limit: ask before taking another step.
  [[nodiscard]] std::optional<Status> stop_before_step() const;

  /// True when a listener waits for an event, so figures are only gathered when needed.
  [[nodiscard]] bool progress_due() const;
  /// Adds the iteration count and the time, and maps the objective to the user's terms.
  void report(Progress progress);
  /// Reported objectives are multiplied by `factor`, which undoes sense and scaling.
  void set_objective_factor(double factor) { objective_factor_ = factor; }
  [[nodiscard]] double objective_factor() const { return objective_factor_; }
  /// Events go to `listener` instead, if there was one, and it passes them to relay() elsewhere.
  void divert_progress(std::function<void(const Progress&)> listener);
  void relay(Progress progress);

  // These do nothing outside a race.
  void set_work_clock(WorkClock* clock) { work_clock_ = clock; }
  /// In about nanoseconds on one thread, and if possible before the work is done. It may wait.
  void count_work(double work) {
    if (work_clock_ != nullptr) work_clock_->advance(work);
  }
  /// The engine is now sure to answer. Throws Halt if another was so with less work.
  void claim_race() {
    if (work_clock_ != nullptr) work_clock_->claim();
  }

 private:
  Limits limits_;
  Control control_;
  Stopwatch clock_;
  WorkClock* work_clock_ = nullptr;
  std::int64_t iterations_ = 0;
  double next_report_ = 0;
  double objective_factor_ = 1;
};

}  // namespace infimum
