#include <gtest/gtest.h>

#include "infimum/error.hpp"
#include "programs.hpp"
#include "sdp/check.hpp"
#include "support/thread_cluster.hpp"

namespace infimum::sdp {
namespace {

TEST(SdpSolve, FollowsThePathOfSdpb) {
  SdpOptions options;
  options.precision = 768;
  std::vector<SdpStep> steps;
  // SDPB's variable is 12y, which changes no step.
  const SdpResult result = solve_sdp(sample(quartic(), options), options, {}, std::nullopt,
                                     {[&steps](const SdpStep& step) { steps.push_back(step); }});
  ASSERT_EQ(result.status, Status::optimal);
  EXPECT_LT(distance(result.figures.dual_objective, (sqrt(Real(145, 1024)) - 1) / 6), 1e-29);
  ASSERT_EQ(steps.size(), 160U);
  const std::map<std::string, std::string> first(steps[0].figures.begin(), steps[0].figures.end());
  EXPECT_NEAR(std::stod(first.at("P-step")), 0.616984381732, 1e-12);
  EXPECT_NEAR(std::stod(first.at("D-step")), 0.651017495124, 1e-12);
  EXPECT_NEAR(std::stod(first.at("max_block_cond_number")), 4.115261579766, 1e-12);
}

TEST(SdpSolve, FindsTheLowestEigenvaluesOfMatrices) {
  const SdpResult result = solve_sdp(lowest_eigenvalues(4), quick_options());
  ASSERT_EQ(result.status, Status::optimal);
  EXPECT_TRUE(result.evidence->passed);
  for (Index j = 0; j < 4; ++j)
    EXPECT_LT(distance(result.point.y.to_string(j, 0), Real(j, 64)), 1e-28);
}

TEST(SdpSolve, GivesTheSameBitsOnAnyThreadsAndRanks) {
  const PolynomialProgram program = lowest_eigenvalues(7);
  SdpOptions options = quick_options();
  options.max_iterations = 6;
  const SdpResult alone = solve_sdp(program, options);
  options.threads = 2;
  EXPECT_TRUE(solve_sdp(program, options).point.y == alone.point.y);
  for (const int ranks : {3, 9}) {
    std::atomic<std::size_t> held = 0;
    testing::ThreadCluster::run(ranks, [&](const Cluster& cluster) {
      SdpOptions own = options;
      own.threads = 1;
      own.cluster = &cluster;
      const SdpResult result = solve_sdp(program, own);
      EXPECT_TRUE(result.point.y == alone.point.y);
      EXPECT_EQ(result.figures.dual_error, alone.figures.dual_error);
      held += result.point.blocks.size();
      for (const auto& [j, block] : result.point.blocks) {
        EXPECT_TRUE(block.dual == alone.point.blocks.at(j).dual);
      }
      // Taken in turn, the three dear blocks would all be with rank 0.
      const auto& blocks = result.point.blocks;
      EXPECT_FALSE(blocks.contains(0) && blocks.contains(3) && blocks.contains(6));
    });
    EXPECT_EQ(held, 7U);
  }
}

TEST(SdpSolve, AStopLeavesTheLastPointAndItsFigures) {
  const PolynomialProgram program = lowest_eigenvalues(2);
  for (const std::string_view phase :
       {"Schur complement", "product Q", "directions", "residuals"}) {
    StopToken token;
    const auto watch = [&](const Progress& progress) {
      if (progress.iterations == 3 && progress.phase == phase) token.request_stop();
    };
    SdpOptions options = quick_options();
    const SdpResult stopped = solve_sdp(program, options, {&token, watch, 0});
    EXPECT_EQ(stopped.status, Status::interrupted);
    options.max_iterations = 3;
    const SdpResult limited = solve_sdp(program, options);
    EXPECT_EQ(stopped.iterations, 3);
    EXPECT_EQ(stopped.figures.gap, limited.figures.gap);
    EXPECT_TRUE(stopped.point.y == limited.point.y);
    EXPECT_TRUE(stopped.point.blocks.at(1).primal == limited.point.blocks.at(1).primal);
  }
}

TEST(SdpSolve, SolvesAProgramWithoutVariables) {
  const SdpResult result = solve_sdp({{"5"}, {"2"}, {matrix_of(1, {{1, -1, 1}})}}, quick_options());
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.figures.dual_objective, "2.5");
  EXPECT_EQ(result.z.to_string(0, 0), "0.5");
}

TEST(SdpSolve, NeverCallsAnInfeasibleOrUnboundedProgramOptimal) {
  for (const double sign : {1.0, -1.0}) {
    // Maximise y with ±1 + yx ≥ 0.
    const SdpResult result =
        solve_sdp({{"0", "1"}, {}, {matrix_of(1, {{sign, 0}, {0, 1}})}}, quick_options());
    EXPECT_EQ(result.status, Status::numerical_trouble) << result.terminate_reason;
  }
}

TEST(SdpSolve, RefusesAStartOfAnotherShape) {
  SdpOptions options = quick_options();
  options.max_iterations = 0;
  SdpPoint start = solve_sdp(lowest_eigenvalues(1), options).point;
  EXPECT_THROW(static_cast<void>(solve_sdp(sample(quartic()), options, {}, start)), InputError);
}

TEST(SdpCheck, SeesEachKindOfFault) {
  const SampledProgram program = sample(lowest_eigenvalues(2));
  const SdpResult result = solve_sdp(program, quick_options());
  Algebra threads(program.precision(), 1, 1);
  const auto check = [&](const std::function<View(const SdpPoint&)>& entry, double change) {
    const SdpPoint point = result.point;
    const View place = entry(point);
    place.set(0, 0, place.real(0, 0) + change);
    return check_point(program, point, threads, single_process());
  };
  const auto y = [](const SdpPoint& point) { return View(point.y); };
  const auto x = [](const SdpPoint& point) { return View(point.blocks.at(1).x); };
  const auto primal = [](const SdpPoint& point) { return View(point.blocks.at(1).primal[1]); };
  const auto dual = [](const SdpPoint& point) { return View(point.blocks.at(0).dual[1]); };

  const CheckResult clean = check(y, 0);
  EXPECT_TRUE(clean.is_positive && clean.figures.gap < 1e-30);
  EXPECT_TRUE(clean.figures.primal_error() < 1e-30 && clean.figures.dual_error < 1e-30);
  EXPECT_TRUE(check(y, 1e-20).figures.dual_error > 1e-25 && check(y, 1e-20).figures.gap > 1e-25);
  EXPECT_TRUE(check(x, 1e-20).figures.equation_error > 1e-25);
  EXPECT_TRUE(check(primal, 1e-20).figures.cone_error > 1e-25);
  EXPECT_TRUE(check(dual, 1e-20).figures.dual_error > 1e-25);
  EXPECT_FALSE(check(primal, -1e9).is_positive);
  EXPECT_FALSE(check(dual, -1e9).is_positive);
  EXPECT_FALSE(
      check([&](const SdpPoint& point) { return dual(point).col_range(1, 1); }, 1e-60).is_positive);
}

}  // namespace
}  // namespace infimum::sdp
