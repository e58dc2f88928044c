#include <gtest/gtest.h>

#include <cmath>

#include "mip/small_models.hpp"
#include "support/random_lp.hpp"

namespace infimum {
namespace {

/// The model with only these bounds, but for the one numbered `dropped`.
LinearProgram with_only(const LinearProgram& lp, const Conflict& conflict, int dropped = -1) {
  LinearProgram part = lp;
  std::ranges::fill(part.cost, 0.0);
  for (auto* lower : {&part.col_lower, &part.row_lower}) std::ranges::fill(*lower, -kInfinity);
  for (auto* upper : {&part.col_upper, &part.row_upper}) std::ranges::fill(*upper, kInfinity);
  int number = 0;
  for (const auto [i, side] : conflict.rows) {
    if (number++ == dropped) continue;
    side == Side::lower ? part.row_lower[i] = lp.row_lower[i] : part.row_upper[i] = lp.row_upper[i];
  }
  for (const auto [j, side] : conflict.cols) {
    if (number++ == dropped) continue;
    side == Side::lower ? part.col_lower[j] = lp.col_lower[j] : part.col_upper[j] = lp.col_upper[j];
  }
  return part;
}

Status status_of(const LinearProgram& lp, bool has_integers) {
  LpOptions options;
  options.relax = options.exact = !has_integers;
  options.node_limit = 100'000;
  return solve(lp, options).status;
}

void expect_irreducible(const LinearProgram& lp, const Conflict& conflict) {
  EXPECT_EQ(status_of(with_only(lp, conflict), conflict.needs_integers), Status::infeasible);
  for (int k = 0; k < std::ssize(conflict.rows) + std::ssize(conflict.cols); ++k)
    EXPECT_EQ(status_of(with_only(lp, conflict, k), conflict.needs_integers), Status::optimal) << k;
}

void expect_feasible_after(LinearProgram lp, const Repair& repair) {
  double total = 0;
  const auto apply = [&](const MovedBound& move, double& lower, double& upper) {
    move.side == Side::lower ? lower = move.to - 1e-9 : upper = move.to + 1e-9;
    total += std::abs(move.to - move.from);
  };
  for (const MovedBound& move : repair.rows)
    apply(move, lp.row_lower[move.index], lp.row_upper[move.index]);
  for (const MovedBound& move : repair.cols)
    apply(move, lp.col_lower[move.index], lp.col_upper[move.index]);
  std::ranges::fill(lp.cost, 0.0);
  EXPECT_EQ(solve(lp).status, Status::optimal);
  EXPECT_NEAR(total, repair.total, 1e-6 * (1 + total));
}

/// With free columns, and a row and a slack for each finite bound.
double least_violation(const LinearProgram& lp) {
  LpBuilder builder;
  for (Index j = 0; j < lp.cols(); ++j) builder.add_column(0, -kInfinity, kInfinity);
  const auto add = [&](std::vector<Term> terms, double lower, double upper) {
    terms.push_back({builder.add_column(1), 1});
    if (lower > -kInfinity) builder.add_row(lower, terms, kInfinity);
    terms.back() = {builder.add_column(1), -1};
    if (upper < kInfinity) builder.add_row(-kInfinity, terms, upper);
  };
  for (Index j = 0; j < lp.cols(); ++j) add({{j, 1}}, lp.col_lower[j], lp.col_upper[j]);
  const SparseMatrix by_row = transpose(lp.matrix);
  for (Index i = 0; i < lp.rows(); ++i) {
    std::vector<Term> terms;
    for (Index k = by_row.start[i]; k < by_row.start[i + 1]; ++k)
      terms.push_back({by_row.index[k], by_row.value[k]});
    add(terms, lp.row_lower[i], lp.row_upper[i]);
  }
  return solve(builder.build()).objective;
}

TEST(Explain, ConflictsAreIrreducibleInRationalArithmetic) {
  int conflicts = 0;
  for (std::uint32_t seed = 0; seed < 1000; ++seed) {
    SCOPED_TRACE(seed);
    LinearProgram lp = testing::random_lp(seed, 14, 12);
    if (seed % 50 == 0 && lp.cols() > 0)
      std::tie(lp.col_lower[0], lp.col_upper[0]) = std::pair(3, 1);
    ExplainOptions options;
    options.method = seed % 3 == 0 ? LpMethod::barrier : LpMethod::automatic;
    options.exact = seed % 7 == 0;
    const Explanation found = explain(lp, options);
    ASSERT_EQ(found.status, status_of(lp, false));
    EXPECT_EQ(found.ray.empty(), found.status != Status::unbounded);
    if (found.status != Status::infeasible) continue;
    ++conflicts;
    ASSERT_TRUE(found.conflict->is_irreducible && found.relaxation->is_least);
    expect_irreducible(lp, *found.conflict);
    EXPECT_EQ(status_of(conflict_model(lp, *found.conflict), false), Status::infeasible);
    expect_feasible_after(lp, *found.relaxation);
    EXPECT_NEAR(found.relaxation->total, least_violation(lp), 1e-6);
  }
  EXPECT_GT(conflicts, 100);
}

TEST(Explain, IntegerModelsAreFilteredWithTheirIntegers) {
  int filtered = 0;
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    const testing::SolvedModel model = testing::small_integer_model(seed);
    const Explanation found = explain(model.lp);
    ASSERT_EQ(found.status, model.status);
    if (!found.conflict) continue;
    const Conflict& conflict = *found.conflict;
    EXPECT_EQ(conflict.needs_integers, status_of(model.lp, false) != Status::infeasible);
    EXPECT_EQ(status_of(conflict_model(model.lp, conflict), true), Status::infeasible);
    if (!model.lp.indicators.empty() || !model.lp.semicontinuous.empty()) continue;
    filtered += conflict.needs_integers ? 1 : 0;
    if (conflict.is_irreducible) expect_irreducible(model.lp, conflict);
    ASSERT_TRUE(found.relaxation);
    expect_feasible_after(model.lp, *found.relaxation);
  }
  EXPECT_GT(filtered, 2);
}

/// A store loses 1% in each of many steps. It begins with at most 100, and must end with 1.
LinearProgram leaking_store(Index steps) {
  LpBuilder builder;
  builder.add_column(0, 0, 100);
  for (Index t = 1; t <= steps; ++t) {
    builder.add_column(0, t == steps ? 1 : 0);
    builder.add_row(-kInfinity, {{t, 1}, {t - 1, -0.99}}, 0);
  }
  return builder.build();
}

TEST(Explain, MultipliersMayFallAlongAChain) {
  const LinearProgram lp = leaking_store(2100);
  const Explanation found = explain(lp);
  ASSERT_EQ(found.status, Status::infeasible);
  EXPECT_EQ(std::ssize(found.conflict->rows), 2100);
  EXPECT_EQ(found.conflict->cols, (std::vector<Bound>{{0, Side::upper}, {2100, Side::lower}}));
  EXPECT_NEAR(found.relaxation->total, 1 - 100 * std::pow(0.99, 2100), 1e-9);
}

TEST(Explain, ALargeModelGetsItsLeastRelaxationAcrossSeveralConflicts) {
  for (const Index conflicts : {1, 2, 30}) {
    LpBuilder builder;
    for (Index t = 0; t < 2500; ++t) {
      builder.add_column(0, 0, 1);
      builder.add_row(t % 7 == 0 && t / 7 < conflicts ? 10 : 0, {{t, 4}}, kInfinity);
    }
    const Explanation found = explain(builder.build());
    EXPECT_NEAR(found.relaxation->total, 1.5 * conflicts, 1e-9);
    EXPECT_EQ(std::ssize(found.relaxation->cols), conflicts);
  }
}

// Each of 2500 steps needs 1, from a plant whose capacity is 0, or from a purchase within a budget.
TEST(Explain, AConflictAcrossAllStepsIsRelaxedWhereThatCostsLeast) {
  constexpr Index kSteps = 2500;
  for (const double last_yield : {1.0, 1e-4}) {
    LpBuilder builder;
    const Index capacity = builder.add_column(0, 0, 0);
    std::vector<Term> purchases;
    for (Index t = 0; t < kSteps; ++t) {
      const Index bought = builder.add_column(0, 0, kInfinity);
      builder.add_row(1, {{capacity, t + 1 < kSteps ? 1 : last_yield}, {bought, 1}}, kInfinity);
      purchases.push_back({bought, 2});
    }
    builder.add_row(-kInfinity, purchases, 0);
    const Explanation found = explain(builder.build());
    // With a poor yield, missing the last step's demand is cheaper than the budget or the plant.
    EXPECT_NEAR(found.relaxation->total, 2 - last_yield, 1e-7);
    EXPECT_TRUE(found.relaxation->is_least);
  }
}

TEST(Explain, AStopLeavesTheSmallestConflictSoFar) {
  LpBuilder builder;
  for (Index j = 0; j < 60; ++j) {
    builder.set_integer(builder.add_column(0, 0, 9));
    builder.add_row(j == 0 ? 1 : 0, {{j, 2}}, j == 0 ? 1.5 : 10);
  }
  StopToken stop;
  Control control{.stop = &stop, .progress_interval = 0};
  control.on_progress = [&](const Progress& now) {
    if (now.phase == "conflict") stop.request_stop();
  };
  const Explanation found = explain(builder.build(), {}, control);
  EXPECT_EQ(found.status, Status::interrupted);
  ASSERT_TRUE(found.conflict);
  EXPECT_FALSE(found.conflict->is_irreducible);
  EXPECT_EQ(status_of(with_only(builder.build(), *found.conflict), true), Status::infeasible);
}

}  // namespace
}  // namespace infimum
