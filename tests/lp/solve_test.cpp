#include <gtest/gtest.h>

#include <cmath>
#include <thread>

#include "base/random.hpp"
#include "infimum/infimum.hpp"
#include "support/planted_lp.hpp"
#include "support/random_lp.hpp"

namespace infimum {
namespace {

class EachEngine : public ::testing::TestWithParam<LpMethod> {
 protected:
  EachEngine() { options.method = GetParam(); }

  LpOptions options;
  testing::PlantedLp planted = testing::planted_lp(7, 120, 200, 5);
};

INSTANTIATE_TEST_SUITE_P(Solve, EachEngine,
                         ::testing::Values(LpMethod::simplex, LpMethod::tableau));

TEST_P(EachEngine, DualsAreTheObjectivesChangePerUnitOfRightHandSide) {
  for (const Sense sense : {Sense::minimize, Sense::maximize}) {
    const double sign = sense == Sense::minimize ? 1 : -1;
    LpBuilder builder(sense);
    builder.add_column(sign * 20, 0, 50);
    builder.add_column(sign * 35);
    builder.add_row(80, {{0, 1}, {1, 1}}, 80);
    const LpResult result = solve(builder.build(), options);
    EXPECT_EQ(result.objective, sign * 2050);
    EXPECT_EQ(result.x, (std::vector<double>{50, 30}));
    EXPECT_EQ(result.y, std::vector<double>{sign * 35});
    EXPECT_EQ(result.reduced_costs, (std::vector<double>{sign * -15, 0}));
    EXPECT_EQ(result.basis.cols, (std::vector{BasisStatus::at_upper, BasisStatus::basic}));
  }
}

TEST_P(EachEngine, SolvesModelsWithoutColumnsOrWithCrossedBounds) {
  LinearProgram empty;
  empty.offset = 4;
  EXPECT_EQ(solve(empty, options).objective, 4);
  LpBuilder builder;
  builder.add_row(1, {}, 2);
  EXPECT_EQ(solve(builder.build(), options).status, Status::infeasible);
  planted.lp.col_lower[3] = 100;
  planted.lp.col_upper[3] = 99;
  EXPECT_EQ(solve(planted.lp, options).status, Status::infeasible);
}

TEST_P(EachEngine, LimitsAreResultsThatKeepAPointAndCanBeResumed) {
  options.max_iterations = 10;
  const LpResult stopped = solve(planted.lp, options);
  EXPECT_EQ(stopped.status, Status::iteration_limit);
  EXPECT_EQ(stopped.iterations, 10);
  EXPECT_EQ(stopped.x.size(), planted.lp.cost.size());
  EXPECT_FALSE(stopped.evidence.passed);

  options.max_iterations = LpOptions{}.max_iterations;
  EXPECT_NEAR(solve_from(planted.lp, stopped.basis, options).objective, planted.objective, 1e-7);
  options.time_limit = 0;
  EXPECT_EQ(solve(planted.lp, options).status, Status::time_limit);
}

TEST_P(EachEngine, StopsOnRequestFromAProgressEvent) {
  StopToken stop;
  const Control control{.stop = &stop,
                        .on_progress =
                            [&](const Progress& progress) {
                              if (progress.iterations >= 5) stop.request_stop();
                            },
                        .progress_interval = 0};
  const LpResult result = solve(planted.lp, options, control);
  EXPECT_EQ(result.status, Status::interrupted);
  EXPECT_LE(result.iterations, 6);
}

TEST_P(EachEngine, AnOptimalBasisNeedsNoIteration) {
  const LpResult again = solve_from(planted.lp, solve(planted.lp, options).basis, options);
  EXPECT_EQ(again.iterations, 0);
  EXPECT_NEAR(again.objective, planted.objective, 1e-7);
}

TEST_P(EachEngine, ResolvingAfterAnEditGivesTheNewAnswerSooner) {
  const LpResult before = solve(planted.lp, options);
  LinearProgram edited = planted.lp;
  for (Index j = 0; j < edited.cols(); j += 40) {
    edited.col_lower[j] = before.x[j] - 2;
    edited.col_upper[j] = before.x[j] + 2;
    edited.cost[j] += 5;
  }
  const LpResult cold = solve(edited, options);
  const LpResult warm = solve_from(edited, before.basis, options);
  ASSERT_EQ(warm.status, Status::optimal);
  EXPECT_GT(std::abs(warm.objective - before.objective), 1);
  EXPECT_NEAR(warm.objective, cold.objective, 1e-7);
  EXPECT_LT(warm.iterations, cold.iterations);
}

TEST_P(EachEngine, RecoversFromAnyStartingBasis) {
  for (std::uint32_t seed = 0; seed < 1000; ++seed) {
    const LinearProgram lp = testing::random_lp(seed, 15, 15);
    Random random(seed);
    Basis start{std::vector<BasisStatus>(random.below(17)),
                std::vector<BasisStatus>(random.below(17))};
    for (auto* statuses : {&start.cols, &start.rows}) {
      for (BasisStatus& status : *statuses)
        status = static_cast<BasisStatus>(random.below(7) % 5 % 4);
    }
    const LpResult cold = solve(lp, options);
    const LpResult warm = solve_from(lp, start, options);
    ASSERT_EQ(warm.status, cold.status) << seed;
    if (cold.status == Status::optimal) {
      ASSERT_NEAR(warm.objective, cold.objective, 1e-7) << seed;
    }
  }
}

TEST_P(EachEngine, ConcurrentSolvesGiveTheSameBits) {
  LpResult other;
  std::thread thread([&] { other = solve(planted.lp, options); });
  const LpResult result = solve(planted.lp, options);
  thread.join();
  EXPECT_EQ(result.x, other.x);
  EXPECT_EQ(result.y, other.y);
  EXPECT_EQ(result.iterations, other.iterations);
}

TEST(Solve, RespectsIntegerColumnsUnlessRelaxed) {
  LpBuilder builder(Sense::maximize);
  builder.add_column(1, 0, 2.5, "units");
  LinearProgram lp = builder.build();
  lp.integer = {true};
  EXPECT_EQ(solve(lp).objective, 2);
  LpOptions options;
  options.relax = true;
  EXPECT_EQ(solve(lp, options).objective, 2.5);
}

TEST(Solve, TreatsHugeBoundsAsInfinite) {
  LpBuilder builder(Sense::maximize);
  builder.add_column(1, 0, 1e20);
  EXPECT_EQ(solve(builder.build()).status, Status::unbounded);
}

}  // namespace
}  // namespace infimum
