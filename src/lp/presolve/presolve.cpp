#include "lp/presolve/presolve.hpp"

#include <utility>

#include "lp/presolve/rules.hpp"

namespace infimum::lp::reduction {
namespace {

/// A round looks at the whole model, so another follows only if this one removed a share of it.
constexpr double kWorthwhileShare = 0.005;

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

/// Runs the passes in turn. True if that removed enough to try again.
bool run_round(Problem& problem, std::initializer_list<void (*)(Problem&)> passes) {
  const auto size = [&] { return 0.0 + problem.rows().count() + problem.cols().count(); };
  const double before = size();
  for (const auto pass : passes) {
    if (problem.should_stop()) return false;
    problem.prune();
    pass(problem);
    settle(problem);
  }
  return before - size() > kWorthwhileShare * before;
}

void reduce(Problem& problem) {
  const auto run_main_rounds = [&] {
    while (run_round(problem, {apply_dual_bounds, for_each_column<aggregate_column>,
                               merge_parallel_rows, merge_parallel_columns})) {
    }
  };
  settle(problem);
  // Slacks go late, as aggregation needs the equalities that they would turn into inequalities.
  do {
    run_main_rounds();
  } while (run_round(problem, {for_each_column<absorb_slack_column>, drop_dominated_rows}));
  if (run_round(problem, {drop_dependent_equalities})) run_main_rounds();
}

}  // namespace
}  // namespace infimum::lp::reduction

namespace infimum::lp {

Presolved presolve(LinearProgram working, const Monitor& monitor) {
  reduction::Problem problem(std::move(working), monitor);
  reduction::reduce(problem);
  return std::move(problem).finish();
}

}  // namespace infimum::lp
