#include "bigfloat/product/product_context.hpp"

#include <numeric>

#include "parallel/mpi/messages.hpp"

namespace infimum::bigfloat {
namespace {

/// Less work than this takes about as long as waking a thread.
constexpr double kLeastThreadedFlops = 2e6;

}  // namespace

ProductContext::ProductContext(const ProductOptions& options, const Control& control)
    : cluster_(options.cluster != nullptr ? *options.cluster : single_process()),
      monitor_(options, control),
      node_(join_group(cluster_, options.ranks_per_node)),
      threads_(ThreadBudget(options.threads).threads()) {
  const std::vector<std::int64_t> threads = node_->gather(threads_);
  workers_ = static_cast<int>(std::reduce(threads.begin(), threads.end()));
  first_worker_ = static_cast<int>(std::reduce(threads.begin(), threads.begin() + node_->rank()));
}

// A static schedule gives a task the same thread each time, and so the pages that it touched first.
void ProductContext::run(double flops, const std::function<void(int)>& task) {
  const double start = monitor_.seconds();
#pragma omp parallel for schedule(static, 1) num_threads(threads_) if (flops >= kLeastThreadedFlops)
  for (int thread = 0; thread < threads_; ++thread) task(thread);
  busy_seconds_ += monitor_.seconds() - start;
}

bool ProductContext::is_stopping() {
  if (stop_ != Status::done) return true;
  const std::optional<Status> status = monitor_.expired();
  if (status) stop_ = *status;
  return status.has_value();
}

bool ProductContext::begin_round() {
  if (const auto status = monitor_.stop_before_step()) stop_ = *status;
  return !node_->barrier_any(is_stopping());
}

void ProductContext::end_round(std::string_view phase) {
  if (node_->barrier_any(stop_ != Status::done)) return;
  monitor_.count_iteration();
  if (monitor_.progress_due()) monitor_.report({.phase = phase});
}

void ProductContext::halt_together() {
  infimum::halt_together(cluster_, is_stopping() ? std::optional(stop_.load()) : std::nullopt);
}

}  // namespace infimum::bigfloat
