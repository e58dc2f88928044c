#include "base/monitor.hpp"

#include <cmath>
#include <utility>

namespace infimum {

Monitor::Monitor(const Limits& limits, Control control)
    : limits_(limits), control_(std::move(control)) {}

Monitor Monitor::branch(std::int64_t most_iterations) const {
  Monitor part({.time_limit = limits_.time_limit, .max_iterations = most_iterations},
               {.stop = control_.stop});
  part.clock_ = clock_;
  return part;
}

std::optional<Status> Monitor::expired() const {
  if (control_.stop != nullptr && control_.stop->stop_requested()) return Status::interrupted;
  if (work_clock_ != nullptr && work_clock_->is_beaten()) return Status::interrupted;
  if (std::isfinite(limits_.time_limit) && seconds() >= limits_.time_limit) {
    return Status::time_limit;
  }
  return std::nullopt;
}

void Monitor::halt_if_expired() const {
  if (const auto status = expired()) throw Halt{*status};
}

std::optional<Status> Monitor::stop_before_step() const {
  if (iterations_ >= limits_.max_iterations) return Status::iteration_limit;
  return expired();
}

bool Monitor::progress_due() const {
  return control_.on_progress && seconds() >= next_report_;
}

void Monitor::report(Progress progress) {
  if (!control_.on_progress) return;
  progress.iterations = iterations_;
  progress.objective *= objective_factor_;
  relay(progress);
}

void Monitor::divert_progress(std::function<void(const Progress&)> listener) {
  if (control_.on_progress) control_.on_progress = std::move(listener);
}

void Monitor::relay(Progress progress) {
  progress.seconds = seconds();
  next_report_ = progress.seconds +
                 std::fmin(control_.progress_interval, control_.progress_share * progress.seconds);
  control_.on_progress(progress);
}

}  // namespace infimum
