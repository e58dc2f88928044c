#include <gtest/gtest.h>

#include <cmath>

#include "base/random.hpp"
#include "infimum/infimum.hpp"
#include "linalg/sparse/sparse_dot.hpp"
#include "lp/model/working_form.hpp"
#include "lp/pdhg/device_backend.hpp"
#include "lp/pdhg/halpern.hpp"
#include "lp/pdhg/host_backend.hpp"
#include "lp/pdhg/preconditioner.hpp"
#include "lp/pdhg/ranks.hpp"
#include "lp/pdhg/sifting.hpp"
#include "support/capacity_model.hpp"
#include "support/planted_lp.hpp"
#include "support/thread_cluster.hpp"

namespace infimum::lp::pdhg {
namespace {

using testing::capacity_model;

LpOptions by_pdhg(bool crossover, double tolerance = 1e-6) {
  LpOptions options;
  options.method = LpMethod::pdhg;
  options.crossover = crossover;
  options.tolerance = tolerance;
  return options;
}

/// Short lines, long columns and long rows.
std::vector<LinearProgram> varied_models() {
  return {working_form(testing::planted_lp(1, 150, 300, 4).lp), capacity_model(700),
          working_form(testing::planted_lp(2, 5, 900, 3).lp)};
}

constexpr int kSteps = 25;
constexpr Stepping kStepping{.length = {0.4, 2}};

/// z⁺ after kSteps iterations from zero, straight from the formulas.
LineValues by_the_book(const LinearProgram& lp, const LineValues& steps) {
  const SparseMatrix& a = lp.matrix;
  LineValues z{std::vector<double>(a.cols), std::vector<double>(a.rows)};
  LineValues next = z;
  for (int k = 0; k <= kSteps; ++k) {
    std::vector<double> activity(a.rows);
    for (Index j = 0; j < a.cols; ++j) {
      double reduced = lp.cost[j];
      for (Index e = a.start[j]; e < a.start[j + 1]; ++e)
        reduced -= a.value[e] * z[kRows][a.index[e]];
      next[kCols][j] = std::clamp(z[kCols][j] - kStepping.length[kCols] * steps[kCols][j] * reduced,
                                  lp.col_lower[j], lp.col_upper[j]);
      for (Index e = a.start[j]; e < a.start[j + 1]; ++e)
        activity[a.index[e]] += a.value[e] * (2 * next[kCols][j] - z[kCols][j]);
    }
    for (Index i = 0; i < a.rows; ++i) {
      const double sigma = kStepping.length[kRows] * steps[kRows][i];
      const double v = activity[i] - z[kRows][i] / sigma;
      next[kRows][i] = sigma * (std::clamp(v, lp.row_lower[i], lp.row_upper[i]) - v);
    }
    for (const Side side : kSides) {
      for (std::size_t v = 0; v < z[side].size(); ++v)
        z[side][v] = (k + 1.0) / (k + 2) * (2 * next[side][v] - z[side][v]);
    }
  }
  return next;
}

void expect_the_books_iterates(const LinearProgram& lp, const LineValues& steps, Backend& backend) {
  backend.restart();
  backend.iterate(kStepping, kSteps);
  Stepping stepping = kStepping;
  stepping.k = kSteps;
  look_ahead(backend, stepping);
  const LineValues expected = by_the_book(lp, steps);
  for (const Side side : kSides) {
    const std::vector<double> got = backend.read(side, Vector::next);
    ASSERT_EQ(got.size(), expected[side].size());
    double error = 0;
    for (std::size_t v = 0; v < got.size(); ++v)
      error = std::max(error, std::abs(got[v] - expected[side][v]) / (1 + std::abs(got[v])));
    EXPECT_LT(error, 1e-10);
  }
  double objective = 0;
  for (Index j = 0; j < lp.cols(); ++j) objective += lp.cost[j] * expected[kCols][j];
  EXPECT_NEAR(backend.tally(kCols, stepping)[kObjective], objective,
              1e-9 * (1 + std::abs(objective)));
}

TEST(PdhgBackends, ThreadsFollowTheFormulasAtEverySimdLevel) {
  for (const LinearProgram& lp : varied_models()) {
    const LineValues steps = precondition(lp, true, Monitor()).steps;
    for (int level = 0; level <= static_cast<int>(linalg::best_simd_level()); ++level) {
      TaskPool pool(2);
      HostBackend backend(whole_block(lp, steps), pool, single_process(),
                          slice_kernels(static_cast<linalg::SimdLevel>(level)));
      expect_the_books_iterates(lp, steps, backend);
    }
  }
}

TEST(PdhgBackends, ADeviceFollowsTheFormulas) {
  std::unique_ptr<ComputeDevice> device;
  try {
    device = open_device("opencl");
  } catch (const InputError& error) {
    GTEST_SKIP() << error.what();
  }
  for (const LinearProgram& lp : varied_models()) {
    const LineValues steps = precondition(lp, true, Monitor()).steps;
    expect_the_books_iterates(lp, steps, *make_device_backend(whole_block(lp, steps), *device));
  }
}

/// Calls use(backend) on rank 0 of `ranks`.
void on_ranks(int ranks, const LinearProgram& lp, const LineValues& steps,
              const std::function<void(Backend&)>& use) {
  testing::ThreadCluster::run(ranks, [&](const Cluster& cluster) {
    if (cluster.rank() > 0) return serve(cluster, 1);
    TaskPool pool(1);
    use(*make_rank_backend(lp, steps, pool, cluster));
    dismiss(cluster);
  });
}

TEST(PdhgBackends, RanksFollowTheFormulasOnEveryGrid) {
  for (const LinearProgram& lp : varied_models()) {
    const LineValues steps = precondition(lp, true, Monitor()).steps;
    for (const int ranks : {2, 3, 4, 6, 9})
      on_ranks(ranks, lp, steps,
               [&](Backend& backend) { expect_the_books_iterates(lp, steps, backend); });
  }
}

TEST(PdhgBackends, EachRankHoldsItsShareAndSendsOnlyItsBorder) {
  const LinearProgram lp = capacity_model(8000);
  const LineValues steps = precondition(lp, true, Monitor()).steps;
  const Footprint whole = footprint_of(whole_block(lp, steps));
  on_ranks(4, lp, steps, [&](Backend& backend) {
    EXPECT_LT(backend.footprint().bytes, whole.bytes * 28 / 100);
    EXPECT_LT(backend.footprint().sent_bytes, whole.iteration_bytes / 500);
  });
}

/// Each of `size` jobs goes to one of `size` machines. Few of the pairs matter.
LinearProgram assignment_model(Index size) {
  Random random;
  LpBuilder builder;
  for (Index i = 0; i < 2 * size; ++i) builder.add_row(1, {}, 1);
  for (Index k = 0; k < size * size; ++k) {
    const Index col = builder.add_column(random.fraction());
    builder.set_entry(k / size, col, 1);
    builder.set_entry(size + k % size, col, 1);
  }
  return std::move(builder).build();
}

TEST(PdhgBackends, SiftingShrinksTheWorkAndStillMeasuresTheWholeModel) {
  const LinearProgram lp = assignment_model(120);
  const Preconditioner scaling = precondition(lp, true, Monitor());
  TaskPool pool(1);
  Monitor monitor;
  const auto on_host = [&](const LinearProgram& part, const LineValues& steps) {
    return std::make_unique<HostBackend>(whole_block(part, steps), pool, single_process());
  };
  const auto backend = make_sifting_backend(lp, scaling, on_host, monitor);
  Halpern run(*backend, Goal::optimum, scaling.norm, scaling.primal_weight);
  Tally tally{};
  for (int round = 0; round < 60; ++round) {
    run.iterate(50);
    tally = run.evaluate();
    const std::vector<double> y = backend->read(kRows, Vector::next);
    double worst = 0;
    for (Index j = 0; j < lp.cols(); ++j)
      worst = std::max(worst, (dot_column(lp.matrix, j, y.data()) - lp.cost[j]) / (1 + lp.cost[j]));
    EXPECT_NEAR(tally[kDualResidual], worst, 1e-12);
  }
  EXPECT_LT(backend->share_of_work(), 0.2);
  EXPECT_NEAR(tally[kObjective], solve(lp).objective, 1e-6);
}

TEST(Pdhg, FindsPlantedOptimaByItself) {
  for (std::uint32_t seed = 0; seed < 8; ++seed) {
    const auto planted = testing::planted_lp(seed, 300, seed % 2 == 0 ? 200 : 600, 4);
    const LpResult inside = solve(planted.lp, by_pdhg(false));
    ASSERT_EQ(inside.status, Status::optimal);
    EXPECT_NEAR(inside.objective, planted.objective, 1e-6 * (1 + std::abs(planted.objective)));
    EXPECT_TRUE(inside.basis.empty()) << seed;
    const LpResult vertex = solve(planted.lp, by_pdhg(true));
    EXPECT_LT(vertex.pdhg.value_or(PdhgUsage{.crossover_pivots = 999}).crossover_pivots, 300);
    EXPECT_EQ(solve_from(planted.lp, vertex.basis).iterations, 0);
  }
}

TEST(Pdhg, ProvesInfeasibilityAndUnboundednessByItself) {
  LpOptions options = by_pdhg(true);
  options.presolve = false;
  LinearProgram subsidised = capacity_model(100);
  subsidised.cost[2] = -1;
  for (const auto& [lp, status] : {std::pair(capacity_model(100, 22), Status::infeasible),
                                   std::pair(subsidised, Status::unbounded)}) {
    const LpResult result = solve(lp, options);
    EXPECT_EQ(result.status, status);
    EXPECT_EQ(result.pdhg.value_or(PdhgUsage{.crossover_pivots = 1}).crossover_pivots, 0);
  }
}

TEST(Pdhg, ALooseToleranceEndsSooner) {
  const LinearProgram lp = capacity_model(3500);
  const double optimum = solve(lp).objective;
  const LpResult loose = solve(lp, by_pdhg(false, 1e-2));
  const LpResult tight = solve(lp, by_pdhg(false, 1e-4));
  EXPECT_NEAR(loose.objective / optimum, 1, 1e-2);
  EXPECT_NEAR(tight.objective / optimum, 1, 1e-4);
  EXPECT_LT(loose.iterations, tight.iterations);
}

/// Independent rows x + y >= 1, which take a model beyond the size of an exact proof. They cost 1.
LpBuilder padding() {
  constexpr int kRows = 22'000;
  LpBuilder builder;
  for (int i = 0; i < kRows; ++i)
    builder.add_row(1, {{builder.add_column(1.0 / kRows), 1}, {builder.add_column(2.0 / kRows), 1}},
                    kInfinity);
  return builder;
}

TEST(Pdhg, ASmallGainBesideLargeCostsIsStillUnbounded) {
  for (const LpMethod method : {LpMethod::pdhg, LpMethod::barrier}) {
    LpBuilder builder = padding();
    for (Index j = 0; j < builder.cols(); ++j) builder.set_cost(j, 1 + j % 2);
    const Index bought = builder.add_column(1000);
    const Index sold = builder.add_column(-1000.0001);
    builder.add_row(0, {{bought, 1}, {sold, -1}}, kInfinity);
    LpOptions options = by_pdhg(false, 1e-4);
    options.method = method;
    options.presolve = false;
    EXPECT_EQ(solve(builder.build(), options).status, Status::unbounded);
  }
}

TEST(Pdhg, ADemandBelowTheToleranceIsMetIfItIsCostly) {
  for (const bool is_direct : {true, false}) {
    LpBuilder builder = padding();
    const Index costly = builder.add_column(2e4);
    const Index supply = is_direct ? costly : builder.add_column(0);
    if (!is_direct) builder.add_row(0, {{costly, 1}, {supply, -1}}, kInfinity);
    builder.add_row(5e-5, {{supply, 1}}, kInfinity);
    LpOptions options = by_pdhg(false, 1e-4);
    options.presolve = false;
    EXPECT_NEAR(solve(builder.program(), options).objective, 2, 2e-4) << is_direct;
  }
}

TEST(Pdhg, ALooseToleranceLetsNoRoughRayPass) {
  LpBuilder builder = padding();
  const Index x = builder.add_column(1, -kInfinity);
  const Index y = builder.add_column(1, -kInfinity);
  builder.add_row(1, {{x, 1}, {y, -1}}, kInfinity);
  builder.add_row(1, {{x, -1}, {y, 1 + 0x1p-23}}, kInfinity);
  LpSolution rough{.status = Status::infeasible, .dual_ray = std::vector<double>(builder.rows())};
  rough.dual_ray[builder.rows() - 1] = rough.dual_ray[builder.rows() - 2] = 1;
  EXPECT_FALSE(check(builder.program(), rough, 1e-2).passed);
}

TEST(Pdhg, StopsAtLimitsAndKeepsAPoint) {
  const LinearProgram lp = capacity_model(300);
  LpOptions options = by_pdhg(true);
  StopToken stop;
  const auto on_progress = [&](const Progress& progress) {
    if (progress.phase == "pdhg") stop.request_stop();
  };
  EXPECT_EQ(solve(lp, options, {&stop, on_progress, 0}).status, Status::interrupted);
  options.max_iterations = 77;
  const LpResult limited = solve(lp, options);
  EXPECT_EQ(limited.status, Status::iteration_limit);
  EXPECT_EQ(limited.iterations, 77);
  EXPECT_EQ(std::ssize(limited.x), lp.cols());
}

TEST(Pdhg, AllRanksLearnTheAnswerOrTheRefusal) {
  const auto planted = testing::planted_lp(3, 60, 100, 4);
  LinearProgram invalid = planted.lp;
  invalid.cost.pop_back();
  testing::ThreadCluster::run(3, [&](const Cluster& cluster) {
    LpOptions options = by_pdhg(true);
    options.cluster = &cluster;
    const LpResult result = solve(cluster.rank() == 0 ? planted.lp : LinearProgram{}, options);
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_NEAR(result.objective, planted.objective, 1e-8 * (1 + std::abs(planted.objective)));
    EXPECT_THROW((void)solve(invalid, options), InputError);
  });
}

}  // namespace
}  // namespace infimum::lp::pdhg
