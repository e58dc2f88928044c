#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "infimum/infimum.hpp"
#include "support/planted_lp.hpp"

namespace infimum {
namespace {

/// Maximise 3x + 2y with 1000x + 1000y <= 4000 and x + 3y <= 6. At x <= 3 the optimum is (3, 1).
SimplexSolver two_columns() {
  SimplexSolver solver(Sense::maximize);
  solver.add_column(3, 0, 3, "x");
  solver.add_column(2, 0, kInfinity, "y");
  solver.add_row(-kInfinity, {{0, 1000}, {1, 1000}}, 4000, "kilo");
  solver.add_row(-kInfinity, {{0, 1}, {1, 3}}, 7, "other");
  return solver;
}

SimplexSolver solved_planted() {
  SimplexSolver solver(testing::planted_lp(1, 300, 500, 4).lp);
  EXPECT_EQ(solver.solve().status, Status::optimal);
  return solver;
}

/// Holds some basic columns away from their optimal values.
void cut_off_optimum(SimplexSolver& solver) {
  const Basis basis = solver.basis();
  const LinearProgram& lp = solver.program();
  std::vector<double> x(lp.cols());
  for (Index j = 0; j < lp.cols(); ++j) x[j] = solver.value(j);
  for (Index j = 0, left = 10; j < lp.cols() && left > 0; ++j) {
    if (basis.cols[j] != BasisStatus::basic || x[j] - 0.1 < lp.col_lower[j]) continue;
    solver.set_column_bounds(j, lp.col_lower[j], x[j] - 0.1);
    --left;
  }
}

TEST(SimplexSolver, GivesTableauRowsInTheUsersUnits) {
  SimplexSolver solver = two_columns();
  EXPECT_EQ(solver.solve().objective, 11);
  const std::vector<TableauEntry> row = solver.tableau_row(1);  // y + x - kilo / 1000 = 0.
  ASSERT_EQ(row.size(), 2U);
  EXPECT_EQ(row[0].variable, 0);
  EXPECT_DOUBLE_EQ(row[0].coefficient, 1);
  EXPECT_EQ(row[1].variable, 2);
  EXPECT_DOUBLE_EQ(row[1].coefficient, -1e-3);
  EXPECT_DOUBLE_EQ(solver.reduced_cost(2), 2e-3);
  EXPECT_DOUBLE_EQ(solver.value(3), 6);
  EXPECT_THROW(static_cast<void>(solver.tableau_row(0)), InputError);
  EXPECT_THROW(static_cast<void>(solver.value(4)), std::out_of_range);
}

TEST(SimplexSolver, FollowsEditsThatNeedNoPivot) {
  SimplexSolver solver = two_columns();
  EXPECT_EQ(solver.reoptimize().bound, 11);
  solver.set_column_bounds(0, 0, 2.75);
  solver.set_cost(1, 2.5);
  solver.set_offset(1);
  const ReoptimizeResult result = solver.reoptimize();
  EXPECT_EQ(result.iterations, 0);
  EXPECT_DOUBLE_EQ(result.bound, 3 * 2.75 + 2.5 * 1.25 + 1);
  EXPECT_DOUBLE_EQ(solver.value(1), 1.25);
  EXPECT_DOUBLE_EQ(solver.reduced_cost(0), 0.5);
}

TEST(SimplexSolver, KeepsItsDigitsThroughHugeEdits) {
  SimplexSolver solver;
  solver.add_column(1, 0.1);
  solver.add_column(1);
  solver.add_row(0.2, {{1, 1}, {0, -1}}, 0.2);
  for (const double lower : {0.1, 1e17, 0.1}) {
    solver.set_column_bounds(0, lower, kInfinity);
    EXPECT_DOUBLE_EQ(solver.reoptimize().bound, 2 * lower + 0.2);
    EXPECT_DOUBLE_EQ(solver.value(1), lower + 0.2);
  }
}

TEST(SimplexSolver, ScalesAgainForTinyCosts) {
  SimplexSolver solver = two_columns();
  EXPECT_EQ(solver.reoptimize().bound, 11);
  solver.set_cost(0, 1e-13);
  solver.set_cost(1, 9e-13);
  EXPECT_DOUBLE_EQ(solver.reoptimize().bound, 21e-13);
}

TEST(SimplexSolver, SeesOrdinaryCostsBesideAHugeOne) {
  SimplexSolver solver;
  solver.add_column(1e12, 0, 5);
  solver.add_column(0, -5, 3);
  solver.add_row(-3, {{0, -1}}, kInfinity);
  EXPECT_EQ(solver.reoptimize().bound, 0);
  solver.set_cost(1, -4);
  EXPECT_EQ(solver.reoptimize().bound, -12);
  solver.add_row(-kInfinity, {{1, -4}}, -13);
  EXPECT_EQ(solver.reoptimize().status, Status::infeasible);
}

TEST(SimplexSolver, SeesASmallConflictAfterAHugeValue) {
  SimplexSolver solver;
  solver.add_column(-2, -4, kInfinity);
  solver.add_row(-2, {{0, 4}}, 1e14);
  EXPECT_EQ(solver.reoptimize().bound, -5e13);
  solver.set_column_bounds(0, -6, -1);
  EXPECT_EQ(solver.reoptimize().status, Status::infeasible);
}

TEST(SimplexSolver, AFailedProofOfTheCutoffLeavesTheFactorsRight) {
  SimplexSolver solver;
  solver.add_column(-6, -1, kInfinity);
  solver.add_column(-2, 0, 0);
  solver.add_column(0, -3, 3);
  solver.add_column(-5, -5, 5);
  solver.add_column(0, -kInfinity, 4);
  solver.add_column(-2, -6, 4);
  solver.add_row(-3, {{3, 5}}, -3);
  solver.add_row(-kInfinity, {{0, 3}, {1, -5}, {4, 1}, {5, -1}}, kInfinity);
  solver.add_row(0, {{2, 5}, {5, -5}}, 13);
  solver.add_row(-5, {{3, 2}, {4, 1}, {5, -3}}, 3);
  EXPECT_EQ(solver.reoptimize().status, Status::unbounded);
  solver.set_column_bounds(5, -5, -5);
  EXPECT_EQ(solver.reoptimize({{.max_iterations = 1}, 1e-6, -16}).status, Status::iteration_limit);
  const std::vector<TableauEntry> row = solver.tableau_row(9);
  const auto entry = std::ranges::find(row, 6, &TableauEntry::variable);
  ASSERT_TRUE(entry != row.end());
  EXPECT_DOUBLE_EQ(entry->coefficient, -0.4);  // Row 3 holds 2 x3, and row 0 is 5 x3.
}

TEST(SimplexSolver, ShowsEditsWhileBoundsCross) {
  SimplexSolver solver = two_columns();
  EXPECT_EQ(solver.reoptimize().bound, 11);
  solver.set_column_bounds(1, 1, 0);
  solver.set_column_bounds(0, 0, 2.75);
  EXPECT_EQ(solver.reoptimize().status, Status::infeasible);
  EXPECT_EQ(solver.value(0), 2.75);
}

TEST(SimplexSolver, LimitsLeaveBoundsThatRiseToTheOptimum) {
  SimplexSolver solver = solved_planted();
  const double before = solver.reoptimize().bound;
  cut_off_optimum(solver);
  const SimplexSolver::Snapshot start = solver.snapshot();
  const double optimum = solve(solver.program()).objective;
  const double sign = solver.program().sense == Sense::minimize ? 1 : -1;
  const ReoptimizeResult whole = solver.reoptimize();
  ASSERT_NEAR(whole.bound, optimum, 1e-7);
  ASSERT_GT(sign * (optimum - before), 1e-3);

  double last = before;
  for (std::int64_t cap = 0; cap < whole.iterations; ++cap) {
    solver.restore(start);
    const ReoptimizeResult capped = solver.reoptimize({{.max_iterations = cap}});
    EXPECT_EQ(capped.status, Status::iteration_limit);
    EXPECT_GE(sign * (capped.bound - last), -1e-6);
    EXPECT_LE(sign * (capped.bound - optimum), 1e-6);
    last = capped.bound;
  }
  EXPECT_GT(sign * (last - before), sign * (optimum - before) / 2);

  solver.restore(start);
  const double cutoff = before + (optimum - before) / 4;
  const ReoptimizeResult cut = solver.reoptimize({.cutoff = cutoff});
  EXPECT_EQ(cut.status, Status::cutoff);
  EXPECT_LT(cut.iterations, whole.iterations);
  EXPECT_GT(sign * cut.bound, sign * cutoff);
  EXPECT_NEAR(solver.reoptimize().bound, optimum, 1e-7);
}

TEST(SimplexSolver, StartsFromAGivenBasis) {
  SimplexSolver first = solved_planted();
  SimplexSolver second(first.build());
  second.set_basis(first.basis());
  const LpResult result = second.solve();
  EXPECT_EQ(result.iterations, 0);
  EXPECT_NEAR(result.objective, testing::planted_lp(1, 300, 500, 4).objective, 1e-7);
  second.forget_basis();
  EXPECT_GT(second.solve().iterations, 0);
}

TEST(SimplexSolver, RestoresBoundsAndBasis) {
  SimplexSolver solver = solved_planted();
  const LinearProgram lp = solver.program();
  const Basis basis = solver.basis();
  const SimplexSolver::Snapshot start = solver.snapshot();
  cut_off_optimum(solver);
  EXPECT_GT(solver.reoptimize().iterations, 0);
  solver.restore(start);
  EXPECT_TRUE(solver.program() == lp);
  EXPECT_TRUE(solver.basis() == basis);
  EXPECT_EQ(solver.solve().iterations, 0);

  EXPECT_THROW(two_columns().restore(start), InputError);
  EXPECT_THROW(solver.restore({}), InputError);
  solver.add_column(1);
  EXPECT_THROW(solver.restore(start), InputError);
}

TEST(SimplexSolver, RefusesASnapshotFromBeforeACondition) {
  SimplexSolver solver = solved_planted();
  const SimplexSolver::Snapshot start = solver.snapshot();
  solver.set_column_bounds(0, 1, 2);
  solver.make_semicontinuous(0);
  EXPECT_THROW(solver.restore(start), InputError);
}

TEST(SimplexSolver, RestoresFactorsThatHaveBeenReplaced) {
  SimplexSolver solver = solved_planted();
  cut_off_optimum(solver);
  ASSERT_GT(solver.reoptimize().iterations, 0);
  const LpResult before = solver.solve();
  const SimplexSolver::Snapshot start = solver.snapshot();
  for (Index i = 0; i < solver.rows(); i += 2) solver.set_row_bounds(i, -1e3, 1e3);
  ASSERT_GT(solver.reoptimize().iterations, 100);
  solver.restore(start);
  cut_off_optimum(solver);
  const ReoptimizeResult after = solver.reoptimize();
  const LpResult expected = solve(solver.program());
  ASSERT_EQ(after.status, Status::optimal);
  EXPECT_NEAR(after.bound, expected.objective, 1e-7);
  EXPECT_NE(after.bound, before.objective);
}

TEST(SimplexSolver, RestsOnAFarBoundAfterASolveFromScratch) {
  SimplexSolver solver(Sense::maximize);
  solver.add_column(1, 2, 1e12);
  EXPECT_EQ(solver.solve().objective, 1e12);
  EXPECT_EQ(solver.value(0), 1e12);
}

TEST(SimplexSolver, HasTheBasisOfAConflictThatPresolveFound) {
  SimplexSolver solver = two_columns();
  solver.add_row(20, {{0, 1}}, kInfinity);
  EXPECT_EQ(solver.solve().status, Status::infeasible);
  EXPECT_EQ(solver.basis().rows.size(), 3U);
  EXPECT_EQ(solver.reoptimize({{.max_iterations = 0}}).status, Status::infeasible);
  solver.set_row_bounds(2, 2, kInfinity);
  EXPECT_EQ(solver.solve().objective, 11);
}

TEST(SimplexSolver, SurvivesBadNumbersStopsAndThrowingCallbacks) {
  SimplexSolver solver = solved_planted();
  const double cost = solver.program().cost[0];
  solver.set_cost(0, std::nan(""));
  EXPECT_THROW(static_cast<void>(solver.reoptimize()), InputError);
  solver.set_cost(0, cost);
  cut_off_optimum(solver);
  StopToken stop;
  stop.request_stop();
  EXPECT_EQ(solver.reoptimize({}, {.stop = &stop}).status, Status::interrupted);
  EXPECT_EQ(solver.solve({}, {.stop = &stop}).status, Status::interrupted);
  const Control throwing{.on_progress = [](const Progress&) { throw std::range_error("no"); }};
  EXPECT_THROW(static_cast<void>(solver.solve({}, throwing)), std::range_error);
  SimplexSolver moved = std::move(solver);
  EXPECT_NEAR(moved.solve().objective, solve(moved.program()).objective, 1e-7);
}

}  // namespace
}  // namespace infimum
