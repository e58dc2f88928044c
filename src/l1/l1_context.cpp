#include "l1/l1_context.hpp"

#include <algorithm>

#include "base/memory.hpp"
#include "parallel/mpi/messages.hpp"

namespace infimum::l1 {

L1Context::L1Context(const L1Options& options, const Control& control)
    : monitor_(options, control),
      budget_(options.threads),
      cluster_(options.cluster != nullptr ? *options.cluster : single_process()) {
  double negated =
      -std::min(static_cast<double>(options.memory_limit), static_cast<double>(available_memory()));
  cluster_.max({&negated, 1});
  memory_ = -negated;
}

void L1Context::halt_together() const {
  halt_together(cluster_, monitor_.expired());
}

void L1Context::begin_iteration() {
  halt_together(cluster_, monitor_.stop_before_step());
  monitor_.count_iteration();
}

void L1Context::report(std::string_view phase, double objective, double residual, double gap) {
  if (monitor_.progress_due()) monitor_.report({phase, objective, residual, gap});
}

void L1Context::broadcast(std::span<double> values) const {
  cluster_.broadcast(std::as_writable_bytes(values));
}

}  // namespace infimum::l1
