#include "lp/presolve/presolve.hpp"

#include <array>
#include <span>
#include <utility>

#include "lp/presolve/rules.hpp"

namespace infimum::lp::presolve {
namespace {

/// A pass looks at the whole model, so it runs again only if it removed this share of the rows and
/// columns last time, or if other rules have removed the larger share since.
constexpr double kFruitfulShare = 0.005;
constexpr double kChangedShare = 0.05;
/// Substitution and row dominance repeat until they no longer apply; this only bounds the time.
constexpr int kEagerRuns = 30;

void visit_row(Problem& problem, Index i) {
  (void)(drop_empty_row(problem, i) || fix_forcing_row(problem, i) ||
         drop_redundant_row(problem, i) || fix_singleton_equality(problem, i) ||
         bound_singleton_inequality(problem, i) || substitute_doubleton(problem, i));
}

void visit_column(Problem& problem, Index j) {
  (void)(remove_fixed_column(problem, j) || fix_empty_column(problem, j) ||
         fix_unblocked_column(problem, j) || drop_unused_column(problem, j) ||
         substitute_free_singleton(problem, j) || tighten_blocking_row(problem, j));
}

/// Applies the quick rules to whatever changed, until none applies.
void settle(Problem& problem) {
  problem.settle(visit_row, visit_column);
}

template <bool (*kRule)(Problem&, Index)>
void for_each_column(Problem& problem) {
  for (const Index j : problem.cols().members()) {
    if (problem.should_stop()) return;
    if (problem.cols().contains(j) && kRule(problem, j)) settle(problem);
  }
}

class Pass {
 public:
  /// For its first `eager_runs`, the pass is due again after any removal at all.
  explicit Pass(void (*rule)(Problem&), int eager_runs = 0)
      : rule_(rule), eager_runs_(eager_runs) {}

  /// True if it removed anything.
  bool run_if_due(Problem& problem) {
    const auto size = [&] { return 0.0 + problem.rows().count() + problem.cols().count(); };
    const double before = size();
    if (before >= due_below_ || problem.should_stop()) return false;
    problem.prune();
    rule_(problem);
    settle(problem);
    const bool fruitful = before - size() > kFruitfulShare * before;
    due_below_ = fruitful ? kInfinity : (1 - kChangedShare) * size();
    if (--eager_runs_ > 0) due_below_ = before;
    return size() < before;
  }

 private:
  void (*rule_)(Problem&);
  int eager_runs_;
  double due_below_ = kInfinity;
};

bool run_round(Problem& problem, std::span<Pass> passes) {
  bool progress = false;
  for (Pass& pass : passes) progress = pass.run_if_due(problem) || progress;
  return progress;
}

void reduce(Problem& problem) {
  std::array main{Pass(apply_dual_bounds), Pass(for_each_column<aggregate_column>, kEagerRuns),
                  Pass(merge_parallel_rows), Pass(merge_parallel_columns), Pass(drop_implied_rows)};
  // Slacks go late, as aggregation needs the equalities that they would turn into inequalities.
  std::array late{Pass(for_each_column<absorb_slack_column>),
                  Pass(drop_dominated_rows, kEagerRuns)};
  Pass last(drop_dependent_equalities);

  settle(problem);
  const auto run_passes = [&] {
    while (run_round(problem, main) || run_round(problem, late) || last.run_if_due(problem)) {
    }
  };
  run_passes();
  if (Pass(sparsify_rows).run_if_due(problem)) run_passes();
}

}  // namespace
}  // namespace infimum::lp::presolve

namespace infimum::lp {

Presolved run_presolve(LinearProgram working, const Monitor& monitor) {
  presolve::Problem problem(std::move(working), monitor);
  presolve::reduce(problem);
  return std::move(problem).finish();
}

}  // namespace infimum::lp
