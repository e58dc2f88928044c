// Models whose structure presolve must see as a whole.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/random.hpp"
#include "infimum/infimum.hpp"

namespace infimum::testing {
namespace {

LpOptions without_presolve() {
  LpOptions options;
  options.presolve = false;
  return options;
}

void expect_same_answer_with_its_basis(const LinearProgram& lp, const LpResult& result) {
  const LpResult plain = solve(lp, without_presolve());
  ASSERT_EQ(result.status, plain.status);
  if (result.status != Status::optimal) return;
  EXPECT_NEAR(result.objective, plain.objective, 1e-8 * (1 + std::abs(plain.objective)));
  EXPECT_EQ(solve_from(lp, result.basis).iterations, 0);
}

TEST(PresolveStructure, ACriticalPathIsSolvedOutright) {
  constexpr Index kJobs = 30'000;
  Random random;
  LpBuilder builder;
  const Index makespan = builder.add_column(1);
  std::vector<double> ends(kJobs + 1);
  std::vector<double> durations(kJobs + 1);
  for (Index job = 1; job <= kJobs; ++job) {
    builder.add_column(0);
    durations[job] = 1 + random.below(20);
    for (int k = 0; k < 3 && job > 1; ++k) {
      const Index before = job - 1 - random.below(std::min(job - 1, 50));
      builder.add_row(durations[before], {{job, 1}, {before, -1}}, kInfinity);
      ends[job] = std::max(ends[job], ends[before]);
    }
    ends[job] += durations[job];
    builder.add_row(durations[job], {{makespan, 1}, {job, -1}}, kInfinity);
  }
  const LpResult result = solve(builder.build());
  EXPECT_EQ(result.objective, std::ranges::max(ends));
  EXPECT_EQ(result.reduced.rows, 0);
}

TEST(PresolveStructure, SparsificationTakesASharedSumOutOfEveryRow) {
  for (std::uint32_t seed = 0; seed < 20; ++seed) {
    constexpr Index kCols = 60;
    Random random(seed);
    LpBuilder builder;
    std::vector<Term> sum;
    for (Index j = 0; j < kCols; ++j) {
      builder.add_column(random.below(9) - 4, 0, 5);
      if (j % 3 == 0) sum.push_back({j, 1.0 + random.below(3)});
    }
    builder.add_row(40, sum, 40);
    for (Index i = 0; i < 40; ++i) {
      std::vector<Term> terms = sum;
      for (int k = 0; k < 4; ++k) terms.push_back({random.below(kCols), 1.0 + random.below(4)});
      builder.add_row(45, terms, 70);
    }
    const LinearProgram lp = builder.build();
    const LpResult result = solve(lp);
    EXPECT_LT(result.reduced.nonzeros, lp.matrix.nonzeros() / 3);
    expect_same_answer_with_its_basis(lp, result);
  }
}

/// Rows of every kind around a point, and columns with every kind of bounds.
LinearProgram tall_model(std::uint32_t seed) {
  constexpr Index kCols = 80;
  Random random(seed);
  LpBuilder builder(seed % 2 == 0 ? Sense::minimize : Sense::maximize);
  const bool is_unbounded = seed % 5 == 4;
  for (Index j = 0; j < kCols; ++j) {
    builder.add_column(random.below(9) - 4, j % 3 == 0 ? -kInfinity : -random.below(3),
                       j % 4 == 0 && !is_unbounded ? 2 : kInfinity);
  }
  for (Index i = 0; i < 2000; ++i) {
    std::vector<Term> terms;
    terms.reserve(3);
    for (int k = 0; k < 3; ++k)
      terms.push_back(
          {random.below(kCols), is_unbounded ? 0.1 + random.fraction() : random.fraction() - 0.5});
    const double lower = seed % 5 == 3 ? random.fraction() - 0.9 : -random.fraction();
    const bool is_equality = i % 400 == 0 && !is_unbounded;
    builder.add_row(is_equality ? 0 : lower, terms,
                    is_equality                   ? 0
                    : i % 7 == 0 && !is_unbounded ? 1
                                                  : kInfinity);
  }
  return builder.build();
}

TEST(PresolveStructure, ATallModelIsSolvedThroughItsDual) {
  std::map<Status, int> dualised;
  for (std::uint32_t seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(seed);
    const LinearProgram lp = tall_model(seed);
    const LpResult result = solve(lp);
    EXPECT_EQ(result.status, seed % 5 == 3   ? Status::infeasible
                             : seed % 5 == 4 ? Status::unbounded
                                             : Status::optimal);
    if (result.is_dualised) ++dualised[result.status];
    expect_same_answer_with_its_basis(lp, result);
  }
  EXPECT_EQ(dualised[Status::optimal], 12);
  EXPECT_GT(dualised[Status::infeasible], 0);  // Presolve itself finds the other conflicts.
}

}  // namespace
}  // namespace infimum::testing
