// One small model for each rule, with its optimum worked out on paper.
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "infimum/infimum.hpp"
#include "lp/presolve/rules.hpp"
#include "round_trip.hpp"

namespace infimum::testing {
namespace {

using namespace lp::presolve;
constexpr double kInf = kInfinity;

struct Column {
  double cost;
  double lower = 0;
  double upper = kInf;
};
struct Row {
  double lower;
  std::vector<double> coefficients;
  double upper;
};

LinearProgram model(const std::vector<Column>& cols, const std::vector<Row>& rows) {
  LpBuilder builder;
  for (const Column& col : cols) builder.add_column(col.cost, col.lower, col.upper);
  for (const Row& row : rows) {
    std::vector<Term> terms;
    for (Index j = 0; j < std::ssize(row.coefficients); ++j) {
      if (row.coefficients[j] != 0) terms.push_back({j, row.coefficients[j]});
    }
    builder.add_row(row.lower, terms, row.upper);
  }
  return builder.build();
}

struct Outcome {
  Index rows;
  Index cols;
  double objective;
};

/// Applies one rule alone, and then all of them.
void expect_rule(void (*rule)(Problem&), const LinearProgram& lp, Outcome expected) {
  const Monitor monitor;
  Problem problem(lp, monitor);
  rule(problem);
  const lp::Presolved smaller = std::move(problem).finish();
  EXPECT_EQ(smaller.model.rows(), expected.rows);
  EXPECT_EQ(smaller.model.cols(), expected.cols);
  EXPECT_NEAR(round_trip(lp, smaller).objective, expected.objective, 1e-12);
  EXPECT_NEAR(round_trip(lp, lp::run_presolve(lp, monitor)).objective, expected.objective, 1e-12);
}

template <bool (*kRule)(Problem&, Index)>
void on_first(Problem& problem) {
  EXPECT_TRUE(kRule(problem, 0));
}

TEST(PresolveRules, SingletonInequalityWithNegativeCoefficient) {
  expect_rule(on_first<bound_singleton_inequality>,
              model({{-2}, {-1}}, {{-6, {-2}, kInf}, {-kInf, {1, 1}, 5}}), {1, 2, -8});
}

TEST(PresolveRules, SingletonEquality) {
  expect_rule(on_first<fix_singleton_equality>,
              model({{1}, {-1}}, {{6, {2}, 6}, {-kInf, {1, 1}, 5}}), {1, 1, 1});
}

TEST(PresolveRules, FixedColumn) {
  expect_rule(on_first<remove_fixed_column>, model({{3, 2, 2}, {1}}, {{5, {1, 1}, kInf}}),
              {1, 1, 9});
}

TEST(PresolveRules, ForcingRow) {
  expect_rule(on_first<fix_forcing_row>,
              model({{-1, 1, 4}, {2, 0, 3}, {1}}, {{-kInf, {1, -1}, -2}, {6, {1, 1, 1}, kInf}}),
              {1, 1, 7});
}

TEST(PresolveRules, TightRowWithImpliedBound) {
  expect_rule(on_first<tighten_blocking_row>,
              model({{-1, 0, 9}, {-3, 0, 1}, {1}}, {{-kInf, {1, 2, 1}, 6}}), {1, 2, -7});
}

TEST(PresolveRules, TightRowRespectsABoundThatMatters) {
  const LinearProgram lp = model({{-1, 0, 2}, {1}, {2}}, {{-kInf, {1, 2, 1}, 6}});
  const auto declines = [](Problem& problem) { EXPECT_FALSE(tighten_blocking_row(problem, 0)); };
  expect_rule(declines, lp, {1, 3, -2});
}

TEST(PresolveRules, AggregationDividesByThePivot) {
  expect_rule(on_first<aggregate_column>,
              model({{1}, {1}, {3}}, {{4, {2, -1, -1}, 4}, {5, {1, 1, 2}, kInf}}), {1, 2, 5});
}

TEST(PresolveRules, DoubletonPassesOnBounds) {
  expect_rule(on_first<substitute_doubleton>,
              model({{-4, 0, 1}, {0}, {1}}, {{6, {2, 1}, 6}, {5, {0, 1, 1}, kInf}}), {1, 2, -3});
}

TEST(PresolveRules, UnusedColumn) {
  expect_rule(on_first<drop_unused_column>,
              model({{0}, {1, 1, 2}}, {{3, {1, 1}, kInf}, {-kInf, {-1, 1}, -4}}), {0, 1, 1});
}

TEST(PresolveRules, EmptyRow) {
  expect_rule(on_first<drop_empty_row>, model({{1, 2}}, {{-1, {}, 5}}), {0, 1, 2});
}

TEST(PresolveRules, EmptyColumn) {
  expect_rule(on_first<fix_empty_column>, model({{-2, 0, 3}}, {}), {0, 0, -6});
}

TEST(PresolveRules, DominatedRow) {
  expect_rule(drop_dominated_rows, model({{-1}, {-1}}, {{-kInf, {1, 2}, 7}, {-kInf, {2, 3}, 6}}),
              {1, 2, -3});
}

TEST(PresolveRules, RedundantRow) {
  expect_rule(on_first<drop_redundant_row>, model({{-1, 0, 1}, {-1, 0, 2}}, {{-kInf, {1, 1}, 3}}),
              {0, 2, -3});
}

TEST(PresolveRules, ImpliedRow) {
  expect_rule(
      drop_implied_rows,
      model({{-1}, {-1}, {1}}, {{-kInf, {1, 1}, 9}, {-kInf, {1, 0, 1}, 2}, {-kInf, {0, 1, 1}, 3}}),
      {2, 3, -5});
}

TEST(PresolveRules, DualFixing) {
  expect_rule(on_first<fix_unblocked_column>, model({{1, 1}, {-1}}, {{-kInf, {1, 1}, 4}}),
              {1, 1, -2});
}

TEST(PresolveRules, DualBounds) {
  expect_rule(apply_dual_bounds,
              model({{1}, {0, 0, 1}, {5}, {2}}, {{4, {1, 1, 1}, kInf}, {2, {0, 0, 1, 1}, kInf}}),
              {2, 2, 7});
}

TEST(PresolveRules, FreeColumnSingleton) {
  expect_rule(on_first<substitute_free_singleton>, model({{1, -kInf}, {0, 0, 3}}, {{1, {2, 1}, 8}}),
              {0, 1, -1});
}

TEST(PresolveRules, SlackColumn) {
  expect_rule(on_first<absorb_slack_column>, model({{0, 1, 2}, {1}, {2}}, {{5, {1, 1, 1}, 7}}),
              {1, 2, 3});
}

TEST(PresolveRules, ParallelRows) {
  expect_rule(merge_parallel_rows, model({{1}, {3}}, {{1, {1, 2}, 9}, {-kInf, {-2, -4}, -6}}),
              {1, 2, 3});
}

TEST(PresolveRules, ParallelColumns) {
  expect_rule(merge_parallel_columns, model({{1, 0, 1}, {2}, {4}}, {{5, {1, 2, 3}, kInf}}),
              {1, 1, 5});
}

TEST(PresolveRules, DependentEquality) {
  expect_rule(drop_dependent_equalities,
              model({{1}, {1}, {1}}, {{2, {1, 1}, 2}, {3, {0, 1, 1}, 3}, {5, {1, 2, 1}, 5}}),
              {2, 3, 3});
}

TEST(Presolve, HandsOverOnlyTheConflict) {
  const LinearProgram lp = model({{1, 0, 1}, {1, 0, 1}, {1}, {1}},
                                 {{1, {1, 2, 1, 3}, 9}, {3, {1, 1}, kInf}, {2, {2, 0, 1, 1}, 7}});
  const lp::Presolved smaller = lp::run_presolve(lp, Monitor());
  EXPECT_TRUE(smaller.only_conflict);
  EXPECT_EQ(smaller.postsolve.kept_rows(), std::vector<Index>{1});
  EXPECT_EQ(round_trip(lp, smaller).status, Status::infeasible);
}

// Each row tightens the bound of one long column again, directly or through a doubleton.
TEST(Presolve, RisingBoundsOnALongColumn) {
  constexpr int kSteps = 20000;
  LpBuilder builder;
  const Index peak = builder.add_column(1);
  for (int step = 1; step <= kSteps; ++step) {
    builder.add_row(step, {{peak, 1}}, kInf);
    builder.add_row(0, {{builder.add_column(0, 2 * step), 1}, {peak, -1}}, 0);
  }
  const LinearProgram lp = builder.build();
  const lp::Presolved smaller = lp::run_presolve(lp, Monitor());
  EXPECT_EQ(smaller.model.rows(), 0);
  EXPECT_LT(smaller.applied[lp::PresolveRule::singleton_inequality], 100);
  EXPECT_EQ(round_trip(lp, smaller).objective, 2 * kSteps);
}

TEST(Presolve, ActivityForgetsAHugeBound) {
  Activity activity;
  activity.add({0.1, 0.3});
  activity.add({-1e18, 1e18});
  activity.remove({-1e18, 1e18});
  EXPECT_EQ(activity.range().lower, 0.1);
  EXPECT_EQ(activity.range().upper, 0.3);
}

TEST(Presolve, KeepsNamesAndObeysAStop) {
  LinearProgram lp = model({{1, 2, 2}, {1}, {1}}, {{5, {1, 2, 1}, kInf}, {3, {0, 1, 3}, kInf}});
  lp.col_names = {"fixed", "left", "right"};
  EXPECT_EQ(presolved(lp).col_names, (std::vector<std::string>{"left", "right"}));
  StopToken stop;
  stop.request_stop();
  EXPECT_EQ(presolved(lp, {.stop = &stop}).col_names, lp.col_names);
}

}  // namespace
}  // namespace infimum::testing
