#include <gtest/gtest.h>

#include <atomic>
#include <cmath>
#include <thread>

#include "infimum/infimum.hpp"
#include "lp/barrier/path_follower.hpp"
#include "parallel/background.hpp"
#include "support/capacity_model.hpp"
#include "support/planted_lp.hpp"
#include "support/random_lp.hpp"

namespace {
std::atomic<std::int64_t> allocations{0};
}

// Replaced so that a test can count the calls. The sanitizer brings its own.
#ifndef __SANITIZE_ADDRESS__
void* operator new(std::size_t bytes) {
  ++allocations;
  if (void* block = std::malloc(std::max<std::size_t>(bytes, 1))) return block;
  throw std::bad_alloc();
}
void operator delete(void* block) noexcept {
  std::free(block);
}
void operator delete(void* block, std::size_t /*bytes*/) noexcept {
  std::free(block);
}
#endif

namespace infimum {
namespace {

LpOptions by_method(LpMethod method, bool crossover = true) {
  LpOptions options;
  options.method = method;
  options.crossover = crossover;
  return options;
}

using testing::capacity_model;

TEST(Barrier, NeedsFewIterationsAndHardlyAnyRepair) {
  for (std::uint32_t seed = 0; seed < 10; ++seed) {
    const auto planted = testing::planted_lp(seed, 300, seed % 2 == 0 ? 200 : 600, 4);
    const LpResult result = solve(planted.lp, by_method(LpMethod::barrier));
    EXPECT_NEAR(result.objective, planted.objective, 1e-8 * (1 + std::abs(planted.objective)));
    EXPECT_LT(result.barrier.value_or(BarrierUsage{.iterations = 99}).iterations, 30);
    EXPECT_LT(result.iterations, 300);
    EXPECT_EQ(solve_from(planted.lp, result.basis).iterations, 0);
  }
}

TEST(Barrier, DenseColumnsLeaveTheFactorSparse) {
  const LinearProgram lp = capacity_model(1500);
  const LpResult result = solve(lp, by_method(LpMethod::barrier));
  EXPECT_NEAR(result.objective / solve(lp, by_method(LpMethod::simplex)).objective, 1, 1e-9);
  EXPECT_EQ(result.method, LpMethod::barrier);
  EXPECT_LT(result.barrier.value_or(BarrierUsage{.factor_entries = INT64_MAX}).factor_entries,
            20 * lp.rows());
}

TEST(Barrier, WithoutCrossoverTheAnswerIsInsideTheOptimalFace) {
  LpBuilder builder(Sense::maximize);
  builder.add_column(1);
  builder.add_column(1);
  builder.add_row(-kInfinity, {{0, 1}, {1, 1}}, 2);
  LpOptions options = by_method(LpMethod::barrier, false);
  options.presolve = false;
  const LpResult inside = solve(builder.build(), options);
  EXPECT_TRUE(inside.evidence.passed && inside.basis.empty());
  EXPECT_NEAR(inside.x.at(0), 1, 1e-6);
  EXPECT_NEAR(inside.y.at(0), 1, 1e-6);
  options.crossover = true;
  const LpResult vertex = solve(builder.build(), options);
  EXPECT_EQ(vertex.x.at(0) * vertex.x.at(1), 0);
}

TEST(Barrier, PostsolveKeepsAnInteriorPointOptimal) {
  int interior = 0;
  int crossed = 0;
  for (std::uint32_t seed = 0; seed < 3000; ++seed) {
    const LinearProgram lp = testing::random_lp(seed, 25, 25);
    const LpResult result = solve(lp, by_method(LpMethod::barrier, false));
    if (result.status != Status::optimal || result.reduced.nonzeros == 0) continue;
    ASSERT_NEAR(result.objective, solve(lp).objective, 1e-6 * (1 + std::abs(result.objective)))
        << seed;
    ++(result.basis.empty() ? interior : crossed);
  }
  EXPECT_GT(interior, 300);
  EXPECT_LE(crossed, interior / 100);
}

TEST(Barrier, ConjugateGradientsNeedNoFactor) {
  LpOptions options = by_method(LpMethod::barrier, false);
  options.linear_solver = LinearSolver::iterative;
  for (std::uint32_t seed = 0; seed < 10; ++seed) {
    const auto planted = testing::planted_lp(seed, 300, seed % 2 == 0 ? 200 : 600, 4);
    const LpResult result = solve(planted.lp, options);
    EXPECT_NEAR(result.objective, planted.objective, 1e-6 * (1 + std::abs(planted.objective)));
    const BarrierUsage usage = result.barrier.value_or(BarrierUsage{});
    EXPECT_TRUE(usage.cg_iterations > 0 && usage.factorisations == 0 && usage.iterations < 50);
    EXPECT_TRUE(result.basis.empty()) << seed;
  }
}

TEST(Barrier, ALooseToleranceEndsSooner) {
  const LinearProgram lp = capacity_model(5000);
  const double optimum = solve(lp).objective;
  LpOptions options = by_method(LpMethod::barrier, false);
  std::int64_t looser = 0;
  for (const double tolerance : {1e-2, 1e-4, 1e-7}) {
    options.tolerance = tolerance;
    const LpResult result = solve(lp, options);
    EXPECT_NEAR(result.objective / optimum, 1, tolerance);
    EXPECT_TRUE(result.basis.empty());
    EXPECT_GT(result.iterations, std::exchange(looser, result.iterations));
  }
}

TEST(Barrier, ProvesInfeasibilityAndUnboundedness) {
  LpOptions options = by_method(LpMethod::barrier);
  options.presolve = false;
  const LpResult infeasible = solve(capacity_model(400, 22), options);
  EXPECT_EQ(infeasible.status, Status::infeasible);
  EXPECT_EQ(infeasible.method, LpMethod::barrier);
  LinearProgram subsidised = capacity_model(400);
  subsidised.cost[2] = -1;
  EXPECT_EQ(solve(subsidised, options).status, Status::unbounded);
}

TEST(Barrier, StopsInEveryPhaseAndKeepsAPoint) {
  const LinearProgram lp = capacity_model(300);
  LpOptions options = by_method(LpMethod::barrier);
  for (const std::string_view phase : {"barrier", "crossover"}) {
    StopToken stop;
    const auto on_progress = [&](const Progress& progress) {
      if (progress.phase == phase) stop.request_stop();
    };
    const LpResult result = solve(lp, options, {&stop, on_progress, 0});
    EXPECT_EQ(result.status, Status::interrupted) << phase;
    EXPECT_EQ(std::ssize(result.x), lp.cols());
  }
  options.max_iterations = 3;
  const LpResult limited = solve(lp, options);
  EXPECT_EQ(limited.status, Status::iteration_limit);
  EXPECT_EQ(limited.iterations, 3);
}

TEST(Barrier, AnOrderingThatCannotStopIsLeftBehind) {
  StopToken stop;
  Monitor monitor({}, {&stop, [&](const Progress&) { stop.request_stop(); }});
  const auto may_end = std::make_shared<std::atomic<bool>>(false);
  const BackgroundTask stubborn = [may_end](const StopToken&) { may_end->wait(false); };
  EXPECT_THROW(run_in_background({stubborn}, 1, monitor, "ordering"), Halt);
  *may_end = true;
  may_end->notify_all();
}

TEST(Barrier, AnIterationAllocatesNothing) {
  using namespace lp::barrier;
  const LinearProgram model = testing::planted_lp(3, 1500, 30000, 3).lp;
  Monitor monitor;
  TaskPool pool(2, monitor);
  const BarrierForm form(model);
  BarrierUsage usage;
  KktSolver kkt(form, std::nullopt, LinearSolver::direct, pool, monitor, usage);
  PathFollower path(form, kkt, 1e-6, pool);
  const std::int64_t before = allocations;
  for (int k = 0; k < 3; ++k) path.step();
  EXPECT_EQ(allocations, before);
}

TEST(Barrier, ConcurrentSolvesGiveTheSameBits) {
  const LinearProgram lp = testing::planted_lp(4, 900, 2000, 3).lp;
  LpResult other;
  std::thread thread([&] { other = solve(lp, by_method(LpMethod::barrier, false)); });
  const LpResult result = solve(lp, by_method(LpMethod::barrier, false));
  thread.join();
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.x, other.x);
}

TEST(Barrier, WinsTheRaceOnlyWhereTheSimplexIsSlow) {
  EXPECT_EQ(solve(capacity_model(10)).method, LpMethod::simplex);
  const LinearProgram lp = capacity_model(4000);
  const LpResult result = solve(lp);
  EXPECT_EQ(result.method, LpMethod::barrier);
  EXPECT_NEAR(result.objective / solve(lp, by_method(LpMethod::barrier)).objective, 1, 1e-10);
}

}  // namespace
}  // namespace infimum
