#include "bigfloat/product/product_context.hpp"

#include <numeric>

namespace infimum::bigfloat {

ProductContext::ProductContext(const ProductOptions& options, const Control& control)
    : SolveContext(options, control, options.cluster, BlasThreads::one),
      node_(join_group(cluster(), options.ranks_per_node)) {
  const std::vector<std::int64_t> counts = node_->gather(threads());
  workers_ = static_cast<int>(std::reduce(counts.begin(), counts.end()));
  first_worker_ = static_cast<int>(std::reduce(counts.begin(), counts.begin() + node_->rank()));
}

void ProductContext::run(double flops, const TaskPool::Task& task) {
  const Stopwatch clock;
  pool().run(threads(), flops, task);
  busy_seconds_ += clock.seconds();
}

bool ProductContext::begin_round() {
  if (const auto status = monitor().stop_before_step()) stop(*status);
  return !node_->barrier_any(is_stopping());
}

void ProductContext::end_round(std::string_view phase) {
  if (node_->barrier_any(is_stopping())) return;
  monitor().count_iteration();
  report(phase);
}

}  // namespace infimum::bigfloat
