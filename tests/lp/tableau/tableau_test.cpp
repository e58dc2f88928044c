#include "lp/tableau/tableau.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <map>

#include "base/random.hpp"
#include "infimum/lp_check.hpp"
#include "lp/check/derive.hpp"
#include "lp/model/start_basis.hpp"
#include "lp/model/working_form.hpp"
#include "support/hard_lps.hpp"
#include "support/random_lp.hpp"

namespace infimum::lp {
namespace {

constexpr std::array kVariants{SimplexVariant::automatic, SimplexVariant::dual,
                               SimplexVariant::primal};
/// Immediate updates, delayed updates, and Bland's rule throughout.
constexpr std::array kTunings{TableauTuning{.delay = 1}, TableauTuning{.delay = 3},
                              TableauTuning{.stall_limit = 0}};

struct Checked : LpSolution {
  std::int64_t iterations = 0;
};

Checked solve_and_check(const LinearProgram& lp, const EngineSettings& settings = {},
                        const TableauTuning& tuning = {}) {
  Monitor monitor;
  Checked result{solve_tableau(lp, settings, monitor, tuning), monitor.iterations()};
  derive_values(lp, result);
  const LpEvidence evidence = check(lp, result, 1e-6);
  EXPECT_TRUE(evidence.passed) << evidence.failure;
  return result;
}

/// Feasible and bounded, with equalities, ranges, and free and boxed columns.
LinearProgram dense_lp(Index rows, Index cols) {
  Random random;
  LinearProgram lp;
  lp.matrix = {.rows = rows, .cols = cols};
  std::vector<double> activity(rows);
  for (Index j = 0; j < cols; ++j) {
    const double x = random.fraction();
    double cost = j % 5 == 0 ? 0 : random.fraction();
    for (Index i = 0; i < rows; ++i) {
      const double entry = random.fraction() - 0.5;
      lp.matrix.index.push_back(i);
      lp.matrix.value.push_back(entry);
      activity[i] += entry * x;
      cost += entry;
    }
    lp.matrix.start.push_back((j + 1) * rows);
    lp.cost.push_back(cost);
    lp.col_lower.push_back(j % 5 == 0 ? -kInfinity : 0);
    lp.col_upper.push_back(j % 5 == 1 ? 1 : kInfinity);
  }
  for (Index i = 0; i < rows; ++i) {
    lp.row_lower.push_back(activity[i] - (i % 4 == 0 ? 0 : 1));
    lp.row_upper.push_back(i % 4 < 2 ? activity[i] : kInfinity);
  }
  return lp;
}

TEST(Tableau, ProvesEveryAnswerOnRandomModels) {
  std::map<Status, int> seen;
  for (std::uint32_t seed = 0; seed < 1500 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Index size = seed % 10 == 0 ? 50 : 8;
    const LinearProgram lp = working_form(testing::random_lp(seed, size, size));
    if (has_crossed_bounds(lp)) continue;
    for (const SimplexVariant variant : {SimplexVariant::dual, SimplexVariant::primal}) {
      for (const TableauTuning& tuning : kTunings) {
        ++seen[solve_and_check(lp, {.variant = variant}, tuning).status];
      }
    }
  }
  for (const Status status : {Status::optimal, Status::infeasible, Status::unbounded}) {
    EXPECT_GT(seen[status], 500) << to_string(status);
  }
}

TEST(Tableau, RepairsAnyStartingBasis) {
  Random random;
  for (std::uint32_t seed = 0; seed < 1000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const LinearProgram lp = working_form(testing::random_lp(seed, 12, 12));
    if (has_crossed_bounds(lp)) continue;
    Basis start{std::vector<BasisStatus>(lp.cols()), std::vector<BasisStatus>(lp.rows())};
    for (auto* part : {&start.cols, &start.rows}) {
      for (BasisStatus& status : *part) status = static_cast<BasisStatus>(random.below(4));
    }
    start = fit_basis(lp, start);
    solve_and_check(lp, {.variant = kVariants[seed % 3], .start = &start});
  }
}

TEST(Tableau, EndsOnCyclingExamplesAndKleeMintyCubes) {
  for (const testing::KnownLp& known : testing::hard_lps()) {
    SCOPED_TRACE(known.name);
    for (const SimplexVariant variant : kVariants) {
      for (const TableauTuning& tuning : {kTunings[0], kTunings[1], {.stall_limit = 1}}) {
        const Checked result =
            solve_and_check(working_form(known.lp), {.variant = variant}, tuning);
        EXPECT_EQ(result.status, known.status);
        EXPECT_LT(result.iterations, 200);
        if (known.status != Status::optimal) continue;
        EXPECT_NEAR(sense_sign(known.lp) * result.objective, known.objective,
                    1e-9 * known.objective);
      }
    }
  }
}

TEST(Tableau, GivesTheSameBitsOnAnyNumberOfThreads) {
  const LinearProgram lp = dense_lp(260, 540);
  const Checked alone = solve_and_check(lp, {.threads = 1}, {.delay = 64});
  const Checked shared = solve_and_check(lp, {.threads = 2}, {.delay = 64});
  EXPECT_EQ(alone.status, Status::optimal);
  EXPECT_EQ(alone.x, shared.x);
  EXPECT_EQ(alone.iterations, shared.iterations);
  EXPECT_EQ(solve_and_check(lp, {.start = &alone.basis}).iterations, 0);
}

TEST(Tableau, SketchedWeightsTakeAboutAsFewPivotsAsExactOnes) {
  const LinearProgram lp = dense_lp(150, 200);
  for (const SimplexVariant variant : {SimplexVariant::dual, SimplexVariant::primal}) {
    const Checked exact = solve_and_check(lp, {.variant = variant}, {.delay = 1});
    const Checked sketched = solve_and_check(lp, {.variant = variant}, {.delay = 16});
    EXPECT_LT(sketched.iterations, exact.iterations * 5 / 4);
  }
}

TEST(Tableau, StopsAtALimitWithABasisToResumeFrom) {
  const LinearProgram lp = dense_lp(40, 60);
  Monitor limited({.max_iterations = 7});
  const LpSolution partial = solve_tableau(lp, {}, limited);
  EXPECT_EQ(partial.status, Status::iteration_limit);
  EXPECT_EQ(limited.iterations(), 7);
  EXPECT_EQ(solve_and_check(lp, {.start = &partial.basis}).status, Status::optimal);

  StopToken stop;
  Monitor watched({},
                  {.stop = &stop, .on_progress = [&](const Progress&) { stop.request_stop(); }});
  for (int attempt = 0; attempt < 2; ++attempt) {  // The second stops before it has a tableau.
    const LpSolution stopped = solve_tableau(lp, {}, watched);
    EXPECT_EQ(stopped.status, Status::interrupted);
    EXPECT_EQ(std::ssize(stopped.x), lp.cols());
  }
}

TEST(Tableau, EstimatesItsMemoryWithoutOverflow) {
  EXPECT_GT(tableau_bytes(1000, 1000), 16'000'000U);
  EXPECT_LT(tableau_bytes(1000, 1000), 20'000'000U);
  EXPECT_GT(tableau_bytes(2'000'000'000, 2'000'000'000), std::size_t{1} << 62);
}

}  // namespace
}  // namespace infimum::lp
