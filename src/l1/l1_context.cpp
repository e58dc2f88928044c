#include "l1/l1_context.hpp"

#include <algorithm>

#include "base/memory.hpp"
#include "parallel/mpi/messages.hpp"

namespace infimum::l1 {

Job::Job(const L1Options& options, const Control& control)
    : monitor_(options, control),
      budget_(options.threads),
      cluster_(options.cluster != nullptr ? *options.cluster : single_process()) {
  double negated =
      -std::min(static_cast<double>(options.memory_limit), static_cast<double>(available_memory()));
  cluster_.max({&negated, 1});
  memory_ = -negated;
}

void Job::checkpoint() const {
  halt_together(cluster_, monitor_.expired());
}

void Job::begin_iteration() {
  halt_together(cluster_, monitor_.stop_before_step());
  monitor_.count_iteration();
}

void Job::report(std::string_view phase, double objective, double residual, double gap) {
  if (monitor_.progress_due()) monitor_.report({phase, objective, residual, gap});
}

void Job::take_from_leader(std::span<double> values) const {
  cluster_.broadcast(std::as_writable_bytes(values));
}

}  // namespace infimum::l1
