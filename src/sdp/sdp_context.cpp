#include "sdp/sdp_context.hpp"

#include "bigfloat/product/tiled_gram.hpp"
#include "parallel/mpi/shared_memory_group.hpp"

namespace infimum::sdp {
namespace {

bool has_memory_limit(const SdpOptions& options) {
  return options.memory_limit < std::numeric_limits<std::int64_t>::max();
}

}  // namespace

std::int64_t memory_for_rank(const SdpOptions& options) {
  if (!has_memory_limit(options)) return options.memory_limit;
  return options.memory_limit / std::ssize(join_group(options.ranks(), 0)->gather(0));
}

bool frees_work_space(Index variables, const SdpOptions& options) {
  // From here on, the product takes far longer than touching the pages again.
  constexpr Index kManyVariables = 512;
  return has_memory_limit(options) || variables >= kManyVariables;
}

SdpContext::SdpContext(const SdpOptions& options, int precision, const Control& control)
    : SolveContext(options, control, options.cluster, BlasThreads::one),
      options_(options),
      stop_token_(control.stop),
      algebra_(precision, options.threads, memory_for_rank(options),
               [this] { return is_stopping(); }) {
  allow_stopping(false);
}

void SdpContext::enter_phase(std::string_view name) {
  const double now = monitor().seconds();
  if (!progress_.phase.empty()) add_seconds(phases_, progress_.phase, now - phase_start_);
  phase_start_ = now;
  progress_.phase = name;
  if (!name.empty() && monitor().progress_due()) monitor().report(progress_);
}

void SdpContext::show(const Metrics& figures) {
  progress_.objective = figures.primal_objective.to_double();
  progress_.gap = figures.gap.to_double();
  progress_.primal_infeasibility = figures.primal_error().to_double();
  progress_.dual_infeasibility = figures.dual_error.to_double();
}

PhaseSeconds SdpContext::phase_seconds() {
  enter_phase({});
  return phases_;
}

void SdpContext::run(Index count, const TaskPool::Task& task) {
  algebra_.run(count, [&](Index index) {
    if (!is_stopping()) task(index);
  });
  halt_together();
}

void SdpContext::gram(std::span<const BigMatrix> p, const bigfloat::TiledTriangle& q,
                      std::span<double> seconds) {
  if (frees_work_space(q.order(), options_)) {
    algebra_.release_residues();
    return_free_memory();
  }
  ProductOptions options;
  options.threads = algebra_.threads();
  options.time_limit = std::max(0.0, options_.time_limit - monitor().seconds());
  options.memory_limit = options_.memory_limit;
  options.cluster = options_.cluster;
  const ProductResult result = bigfloat::gram_in_tiles(p, q, options, {.stop = stop_token_});
  if (result.status != Status::done) throw Halt{result.status};
  for (std::size_t k = 0; k < p.size(); ++k) seconds[k] += result.block_seconds[k];
}

}  // namespace infimum::sdp
