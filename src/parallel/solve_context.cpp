#include "parallel/solve_context.hpp"

namespace infimum {

SolveContext::SolveContext(const Limits& limits, const Control& control, const Cluster* cluster,
                           BlasThreads blas)
    : monitor_(limits, control),
      cluster_(cluster != nullptr ? *cluster : single_process()),
      pool_(limits.threads, blas) {}

void SolveContext::broadcast(std::span<double> values) const {
  cluster_.broadcast(std::as_writable_bytes(values));
}

bool SolveContext::is_stopping() const {
  if (!may_stop_) return false;
  if (stop_ != Status::done) return true;
  const std::optional<Status> status = monitor_.expired();
  if (status) stop_ = *status;
  return status.has_value();
}

void SolveContext::halt_if_any(std::optional<Status> cause) const {
  double code = cause ? static_cast<int>(*cause) : -1;
  cluster_.max({&code, 1});
  if (code >= 0) throw Halt{static_cast<Status>(static_cast<int>(code))};
}

void SolveContext::halt_together() const {
  if (may_stop_) halt_if_any(is_stopping() ? std::optional(stop_.load()) : std::nullopt);
}

void SolveContext::begin_iteration() {
  halt_if_any(monitor_.stop_before_step());
  monitor_.count_iteration();
}

void SolveContext::run_tasks(std::int32_t count, const TaskPool::Task& task) const {
  constexpr double kTaskFlops = 1e7;
  pool_.run(count, kTaskFlops * count, [&](std::int32_t k) {
    if (!is_stopping()) task(k);
  });
  halt_together();
}

void SolveContext::report(std::string_view phase, double objective, double residual, double gap) {
  if (monitor_.progress_due()) monitor_.report({phase, objective, residual, gap});
}

}  // namespace infimum
