#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <random>
#include <tuple>
#include <utility>

#include "infimum/error.hpp"
#include "infimum/sim_rows.hpp"
#include "sim/admm/iterates.hpp"

namespace infimum::testing {
namespace {

using l1::Vector;

constexpr Index kStates = 6;
constexpr Index kInputs = 5;
constexpr Index kOutputs = 2;
constexpr Index kFeatures = kStates + kInputs;

/// Correlated features in different units, and targets near their span.
struct Problem {
  Problem(Index samples, unsigned seed) {
    std::mt19937 random(seed);
    const auto noise = [&](double size) {
      Vector values(samples);
      for (double& value : values) value = size * (static_cast<double>(random() % 2001) / 1000 - 1);
      return values;
    };
    const Vector common = noise(1);
    for (Index j = 0; j < kFeatures; ++j) {
      features.push_back(l1::times(0.5 + 0.3 * (j % 4), l1::combined(noise(1), 0.7, common)));
    }
    features.back().assign(samples, 1);
    for (Index i = 0; i < kStates + kOutputs; ++i) {
      Vector& target = targets.emplace_back(noise(0.1));
      for (const Vector& feature : features) l1::add(target, noise(0.1 * (i + 1))[0], feature);
    }
  }

  [[nodiscard]] RowData data() const {
    const auto array = [](const std::vector<Vector>& columns, Index first, Index count) {
      Vector all;
      for (const Vector& column : std::span(columns).subspan(first, count)) {
        all.insert(all.end(), column.begin(), column.end());
      }
      return DenseArray::of(all, static_cast<Index>(columns[0].size()), count, Layout::by_columns);
    };
    return {array(features, 0, kStates), array(features, kStates, kInputs),
            array(targets, 0, kStates), array(targets, kStates, kOutputs)};
  }

  /// Coordinate descent with the ball's multiplier found by bisection.
  [[nodiscard]] Vector reference(Index row, double lambda, double kappa,
                                 const std::function<bool(Index)>& may_use) const {
    Vector beta(kFeatures);
    Vector residual = targets[row];
    const auto norm_at = [&](double theta) {
      for (double change = 1; change > 1e-12;) {
        change = 0;
        for (Index j = 0; j < kFeatures; ++j) {
          if (!may_use(j)) continue;
          const double square = l1::dot(features[j], features[j]);
          const double pull = l1::dot(features[j], residual) + square * beta[j];
          const double next = l1::soft_threshold(pull, lambda + (j < kStates ? theta : 0)) / square;
          l1::add(residual, beta[j] - next, features[j]);
          change = std::max(change, std::abs(next - std::exchange(beta[j], next)));
        }
      }
      return l1::norm_1(l1::In(beta).first(kStates));
    };
    if (norm_at(0) <= kappa || row >= kStates) return beta;
    double theta = 0;
    for (int bit = 9; bit > -32; --bit) {
      if (norm_at(theta + std::ldexp(1, bit)) > kappa) theta += std::ldexp(1, bit);
    }
    return beta;
  }

  std::vector<Vector> features;
  std::vector<Vector> targets;
};

std::vector<Vector> dense_rows(const RowSolution& solution) {
  std::vector<Vector> rows(kStates + kOutputs, Vector(kFeatures));
  const auto place = [&](const SparseMatrix& m, Index top, Index left) {
    for (Index j = 0; j < m.cols; ++j) {
      for (Index k = m.start[j]; k < m.start[j + 1]; ++k)
        rows[top + m.index[k]][left + j] = m.value[k];
    }
  };
  place(solution.a, 0, 0);
  place(solution.b, 0, kStates);
  place(solution.c, kStates, 0);
  place(solution.d, kStates, kStates);
  return rows;
}

RowOptions with_lambda(double lambda) {
  RowOptions options;
  options.lambda = lambda;
  options.kappa = 0.7;
  return options;
}

void expect_reference(const Problem& problem, const RowOptions& options, double tolerance) {
  const RowSolution solution = solve_rows(problem.data(), options);
  ASSERT_EQ(solution.status, Status::optimal);
  const std::vector<Vector> rows = dense_rows(solution);
  int on_the_ball = 0;
  for (Index i = 0; i < kStates + kOutputs; ++i) {
    const Vector expected = problem.reference(i, options.lambda, options.kappa, [&](Index j) {
      if (i >= kStates || j >= kStates) return true;
      return options.layers.empty() ? j != i || !options.mask_diagonal : j / 3 < i / 3;
    });
    EXPECT_LT(l1::norm_max(l1::combined(rows[i], -1, expected)), tolerance) << "row " << i;
    const double norm = l1::norm_1(l1::In(rows[i]).first(kStates));
    EXPECT_TRUE(i >= kStates || norm <= options.kappa);
    on_the_ball += std::abs(norm - options.kappa) < 1e-3 ? 1 : 0;
  }
  EXPECT_GT(on_the_ball, 0) << "the problem does not test the ball at " << options.kappa;
}

TEST(SimRows, AgreeWithCoordinateDescent) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    RowOptions options = with_lambda(seed == 0 ? 0 : 0.2 * seed);
    options.mask_diagonal = seed % 2 == 0;
    options.kappa = 0.7 - 0.1 * seed;
    if (seed == 4) options.layers = {3, 3};
    expect_reference(Problem(seed == 5 ? 300 : 40, seed), options, 1e-8);
  }
}

void expect_admm_alone_converges(const std::string& device) {
  for (const AdmmForm form : {AdmmForm::two_block, AdmmForm::consensus}) {
    RowOptions options = with_lambda(0.5);
    options.form = form;
    options.device = device;
    options.finish = false;
    options.tolerance = 1e-5;
    expect_reference(Problem(40, 7), options, 1e-3);
    options.tolerance = 1e-11;
    if (device == "cpu") {
      EXPECT_EQ(solve_rows(Problem(40, 7).data(), options).status, Status::numerical_trouble);
    }
  }
}

TEST(SimRows, BothFormsConvergeWithoutTheFinish) {
  expect_admm_alone_converges("cpu");
}

TEST(SimRows, BothFormsConvergeOnTwoDevices) {
  const char* driver = "/etc/OpenCL/vendors/pocl.icd";
  if (!std::filesystem::exists(driver) || !INFIMUM_HAS_OPENCL)
    GTEST_SKIP() << "PoCL is not installed";
  setenv("OCL_ICD_VENDORS", driver, 1);
  setenv("POCL_DEVICES", "pthread pthread", 1);
  expect_admm_alone_converges("opencl:0,1");
}

TEST(SimRows, TheRefitIsLeastSquaresInsideTheBall) {
  const Problem problem(40, 8);
  RowOptions options = with_lambda(2);
  const std::vector<Vector> lasso = dense_rows(solve_rows(problem.data(), options));
  options.refit = true;
  const std::vector<Vector> refit = dense_rows(solve_rows(problem.data(), options));
  for (Index i = 0; i < kStates + kOutputs; ++i) {
    const Vector expected = problem.reference(i, 0, 0.7, [&](Index j) { return lasso[i][j] != 0; });
    EXPECT_LT(l1::norm_max(l1::combined(refit[i], -1, expected)), 1e-8) << i;
  }
}

TEST(SimRows, TakeDependentFeatures) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    Problem problem(seed % 2 == 0 ? 5 : 30, seed);
    problem.features[1] = problem.features[0];
    problem.features[7] = l1::times(0, problem.features[7]);
    problem.targets[2] = problem.features[7];
    EXPECT_EQ(solve_rows(problem.data(), with_lambda(0.01 * (seed % 3))).status, Status::optimal)
        << seed;
  }
}

TEST(SimRows, RefuseBadData) {
  Problem problem(9, 1);
  RowData data = problem.data();
  data.z = data.y;
  EXPECT_THROW(std::ignore = solve_rows(data, with_lambda(1)), InputError);
  EXPECT_THROW(std::ignore = solve_rows(problem.data(), with_lambda(-1)), InputError);
  problem.targets[0][3] = l1::kInfinite;
  EXPECT_THROW(std::ignore = solve_rows(problem.data(), with_lambda(1)), InputError);
}

TEST(SimKernels, AgreeOnEveryInstructionSet) {
  using namespace sim;
  const auto results_at = [](int level, bool is_consensus) {
    std::mt19937 random(3);
    const FloatRows v(10, 48);
    for (float& value : v.all()) value = static_cast<float>(random() % 1000) / 1000;
    const SimKernels kernels = sim_kernels(static_cast<linalg::SimdLevel>(level));
    const RowResiduals sums = (is_consensus ? kernels.consensus_step : kernels.two_block_step)(
        {48, 0.3F, 2, 17, 4, v.row(0), v.row(1), v.row(2), v.row(3), v.row(4), v.row(5), v.row(6),
         v.row(7), v.row(8), v.row(9)});
    Vector all(v.all().begin(), v.all().end());
    kernels.add_lines(std::array{3, 1}, all.data(), all.data(), &all[400]);
    all.insert(all.end(), {sums.primal, sums.change, sums.point, sums.dual, sums.nonzeros});
    return all;
  };
  for (int level = 1; level <= static_cast<int>(linalg::best_simd_level()); ++level) {
    for (const bool form : {false, true}) {
      EXPECT_LT(l1::norm_max(l1::combined(results_at(level, form), -1, results_at(0, form))), 1e-4);
    }
  }
}

}  // namespace
}  // namespace infimum::testing
