#include "lp/barrier/kkt_solver.hpp"

#include <new>

#include "base/memory.hpp"

namespace infimum::lp::barrier {
namespace {

/// A factor is huge if it costs as much as this many iterations of conjugate gradients, and at
/// least this many nanoseconds.
constexpr double kHugeFactor = 1500;
constexpr double kLeastHugeWork = 1e8;

}  // namespace

KktSolver::KktSolver(const BarrierForm& form, std::optional<KktPlan> plan, LinearSolver choice,
                     TaskPool& pool, Monitor& monitor, BarrierUsage& usage)
    : form_(form),
      pool_(pool),
      monitor_(monitor),
      usage_(usage),
      plan_(std::move(plan)),
      diagonal_(form.a.cols + form.a.rows) {
  const Stopwatch clock;
  try {
    if (choice == LinearSolver::iterative)
      plan_.reset();
    else if (!plan_)
      plan_ = plan_kkt(form, pool.threads(), monitor);
  } catch (const std::bad_alloc&) {
    // Even the pattern of the matrix is too large.
  }
  usage_.analysis_seconds += clock.seconds();
  if (plan_) factor_work_ = plan_->cost();
  const bool is_huge =
      choice == LinearSolver::automatic &&
      factor_work_ >
          std::max(kHugeFactor * ConjugateGradients::iteration_work(form.a), kLeastHugeWork);
  if (is_huge || !set_up_factor()) iterative_.emplace(form, pool);
}

bool KktSolver::set_up_factor() {
  factor_work_ = kInfinity;
  if (!plan_) return false;
  const Stopwatch clock;
  const KktPlan plan = with_best_ordering(*std::exchange(plan_, {}), monitor_);
  if (doubles_fit_in_memory(plan.steps.entries)) {
    direct_.emplace(form_, plan, diagonal_, pool_);
    if (!fits_in_memory(direct_->bytes())) direct_.reset();
  }
  if (direct_) {
    iterative_.reset();
    direct_->allocate();
    factor_work_ = plan.cost();
    usage_.is_augmented = !plan.is_normal;
    usage_.is_dissected = plan.is_dissected;
    usage_.factor_entries = static_cast<std::int64_t>(plan.steps.entries);
    usage_.factor_flops = plan.steps.flops;
  }
  usage_.analysis_seconds += clock.seconds();
  return direct_.has_value();
}

/// More pay when the factorisation costs many solves.
int KktSolver::correctors() const {
  constexpr double kManyFlopsPerEntry = 1000;
  if (is_iterative()) return 0;
  return usage_.factor_flops > kManyFlopsPerEntry * static_cast<double>(usage_.factor_entries) ? 4
                                                                                               : 3;
}

void KktSolver::count_iterative_work() {
  if (!iterative_) return;
  const double before = std::exchange(counted_work_, iterative_->work());
  monitor_.count_work(counted_work_ - before);
}

void KktSolver::factor_directly() {
  if (!direct_) return;
  monitor_.count_work(factor_work_);
  const Stopwatch clock;
  direct_->factor();
  ++usage_.factorisations;
  usage_.factor_seconds += clock.seconds();
}

void KktSolver::factor(Stage stage) {
  stage_ = stage;
  monitor_.count_work(vector_work(form_.a));
  if (iterative_ && !iterative_->prepare(diagonal_, stage, factor_work_) && !set_up_factor())
    return factor(stage);
  factor_directly();
}

void KktSolver::solve(const double* rhs, double* solution) {
  if (iterative_) {
    const std::int64_t before = iterative_->iterations();
    const bool is_solved = iterative_->solve(rhs, solution);
    usage_.cg_iterations += iterative_->iterations() - before;
    count_iterative_work();
    if (is_solved) return;
    set_up_factor();
    factor(stage_);
    return solve(rhs, solution);
  }
  if (direct_) direct_->solve(rhs, solution);
}

}  // namespace infimum::lp::barrier
