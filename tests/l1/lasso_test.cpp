#include <gtest/gtest.h>

#include "l1/problems.hpp"

namespace infimum::testing {
namespace {

/// The optimality conditions, from the definition.
void expect_stationary(const Table& a, const Vector& b, const LassoOptions& options,
                       const LassoResult& result, double slack = 1e-6) {
  ASSERT_EQ(to_string(result.status), "optimal") << result.gap;
  EXPECT_LE(result.gap, options.tolerance);
  const Vector counts = options.sample_weights.empty() ? Vector(a.m, 1.0) : options.sample_weights;
  const auto weighted = [&](Vector values) {
    for (Index i = 0; i < a.m; ++i) values[i] *= counts[i];
    return values;
  };
  Vector residual = l1::combined(b, -1, a.times(result.x));
  for (double& value : residual) value -= result.intercept;
  const double noise = 1e-11 * l1::norm(b);
  EXPECT_NEAR(options.intercept ? l1::dot(counts, residual) : result.intercept, 0, noise);
  const Vector correlation = a.transposed_times(weighted(residual));
  double objective = l1::dot(weighted(residual), residual) / 2;
  const double length = std::sqrt(2 * objective);
  const DenseArray columns = a.dense();
  for (Index j = 0; j < a.n; ++j) {
    Vector column = columns.column(j);
    const double mean = options.intercept ? l1::dot(counts, column) / l1::norm_1(counts) : 0;
    for (double& value : column) value -= mean;
    const double size = std::sqrt(l1::dot(weighted(column), column));
    const double deviation = options.standardize ? size / std::sqrt(l1::norm_1(counts)) : 1;
    const double weight = options.weights.empty() ? 1 : options.weights[j];
    const double x = result.x[j];
    ASSERT_FALSE(options.nonnegative ? x < 0 : std::isnan(x));
    ASSERT_TRUE(weight < l1::kInfinite || x == 0);
    if (weight == l1::kInfinite) continue;
    const double slope = result.lambda * weight * options.l1_ratio * deviation;
    const double ridge = result.lambda * weight * (1 - options.l1_ratio) * deviation * deviation;
    const double gradient = correlation[j] - ridge * x;
    const double wanted =
        x == 0 ? std::clamp(gradient, options.nonnegative ? std::min(gradient, 0.0) : -slope, slope)
               : std::copysign(slope, x);
    // With a ridge the gap is the square of this error. Signs without a slope cost a little too.
    const double allowed =
        ridge > 0 ? std::sqrt(2 * options.tolerance * result.objective * (size * size + ridge))
        : slope == 0 && options.nonnegative ? slack * length * size
                                            : slack * slope;
    ASSERT_NEAR(gradient, wanted, allowed + 100 * noise) << "column " << j;
    objective += slope * std::abs(x) + ridge * x * x / 2;
  }
  EXPECT_NEAR(result.objective, objective, 1e-9 * objective + noise * noise);
}

LassoOptions random_options(Random& random, const Table& a) {
  const auto toss = [&] { return random.below(2) == 0; };
  LassoOptions options{.intercept = toss(),
                       .standardize = toss(),
                       .l1_ratio = std::array{1.0, 1.0, 0.5, 0.0}[random.below(4)],
                       .nonnegative = toss()};
  const auto draw = [&](Index count, Vector choices) {
    Vector values(toss() ? count : 0);
    for (double& value : values) value = choices[random.below(static_cast<Index>(choices.size()))];
    return values;
  };
  options.weights = draw(a.n, {0, l1::kInfinite, 0.5, 0.7, 1, 1, 1, 1, 1.3, 2});
  options.sample_weights = draw(a.m, {0, 0.3, 1, 1, 2, 5});
  if (!options.sample_weights.empty()) options.sample_weights[0] = options.sample_weights[1] = 1;
  options.start = draw(a.n, {0, 0, 0.01, -0.01});
  options.threads = 1;
  return options;
}

TEST(Lasso, MeetsTheOptimalityConditionsWithEveryOption) {
  Random random(1);
  for (int trial = 0; trial < 96 && !HasFailure(); ++trial) {
    SCOPED_TRACE(trial);
    Table a(random, 5 + random.below(30), 5 + random.below(100));
    for (Index i = 0; i < a.m; ++i) {
      a.at(i, 0) = 0;
      a.at(i, 1) = 3;
      a.at(i, 2) = a.at(i, 3) = 10 * a.at(i, 3) + 5;
    }
    LassoOptions options;
    options.intercept = (trial & 4) != 0;
    options.standardize = (trial & 8) != 0;
    options.path_ratio = 1e-5;
    options.threads = 1;
    for (Index j = 0; (trial & 16) != 0 && j < a.n; ++j)
      options.weights.push_back(j % 23 < 4 && j % 2 == 0 ? 0 : 0.5 + random.fraction());
    const Vector b = Table(random, a.m, 1).values;
    for (const LassoResult& result : lasso_path(a.forms()[trial % 4], b, 4, options))
      expect_stationary(a, b, options, result);
  }
}

TEST(Lasso, EachMethodMeetsThemWithARidgeSignsSampleWeightsAndAStart) {
  Random random(7);
  for (int trial = 0; trial < 400 && !HasFailure(); ++trial) {
    SCOPED_TRACE(trial);
    Table a(random, 5 + random.below(30), 5 + random.below(40));
    for (Index i = 0; i < a.m; ++i) {
      a.at(i, 0) = 0;
      a.at(i, 1) = 3;
      a.at(i, 2) = a.at(i, 3) = 10 * a.at(i, 3) + 5;
    }
    LassoOptions options = random_options(random, a);
    const Vector b = Table(random, a.m, 1).values;
    const Matrix form = a.forms()[trial % 4];
    options.path_ratio = 1e-4;
    options.method = static_cast<LassoMethod>(trial % kLassoMethodNames.size());
    const bool has_lambdas = options.l1_ratio == 0 || random.below(2) == 0;
    const auto path = has_lambdas ? lasso_path(form, b, Vector{2, 0.01, 0}, options)
                                  : lasso_path(form, b, 3, options);
    ASSERT_EQ(path.size(), 3U);
    for (const LassoResult& result : path) {
      const bool is_exact =
          result.method == LassoMethod::working_set || result.method == LassoMethod::gram;
      expect_stationary(a, b, options, result, is_exact ? 1e-6 : 1e-3);
    }
  }
}

TEST(Lasso, AnOptimalStartNeedsNoIteration) {
  Random random(8);
  const Table a(random, 30, 80);
  const Vector b = Table(random, 30, 1).values;
  LassoOptions options;
  const LassoResult cold = lasso(a.dense(), b, 0.1, options);
  options.start = cold.x;
  const LassoResult warm = lasso(a.dense(), b, 0.1, options);
  EXPECT_GT(cold.iterations, 1);
  EXPECT_EQ(warm.iterations, 0);
  EXPECT_EQ(warm.status, Status::optimal);
}

TEST(Lasso, SoftThresholdsAnIdentityDesign) {
  const LassoResult result =
      lasso(DenseArray::of({1, 0, 0, 0, 1, 0, 0, 0, 1}, 3, 3), Vector{3, -0.5, -2}, 1);
  EXPECT_LT(distance(result.x, Vector{2, 0, -1}), 1e-12);
  EXPECT_NEAR(result.objective, 4.125, 1e-12);
}

TEST(Lasso, APathStartsWhereTheFirstCoefficientLeavesZero) {
  Random random(2);
  const Table a(random, 20, 40);
  const Vector b = Table(random, 20, 1).values;
  const auto path = lasso_path(a.dense(), b, 4);
  ASSERT_EQ(path.size(), 4U);
  EXPECT_NEAR(path[0].lambda, l1::norm_max(a.transposed_times(b)), 1e-12);
  EXPECT_EQ(l1::norm_1(path[0].x), 0);
  EXPECT_NEAR(path[3].lambda / path[0].lambda, 1e-3, 1e-15);
}

TEST(Lasso, TheScaleOfBDoesNotChangeTheAccuracy) {
  Random random(3);
  const Table a(random, 30, 80);
  const Vector b = Table(random, 30, 1).values;
  const LassoResult plain = lasso(a.dense(), b, 0.1);
  for (const double unit : {1e-100, 1e100}) {
    const LassoResult scaled = lasso(a.dense(), l1::times(unit, b), 0.1 * unit);
    EXPECT_LT(distance(l1::times(1 / unit, scaled.x), plain.x), 1e-9);
  }
}

TEST(Lasso, TinyAndZeroLambdaReachBasisPursuitAndLeastSquares) {
  Random random(4);
  const Table wide(random, 30, 80);
  const Table tall(random, 30, 10);
  const Vector b = Table(random, 30, 1).values;
  const LassoResult tiny = lasso(wide.dense(), b, 1e-10);
  EXPECT_EQ(tiny.status, Status::optimal);
  EXPECT_LT(distance(tiny.x, basis_pursuit(wide.dense(), b).x), 1e-7);
  expect_stationary(tall, b, {}, lasso(tall.dense(), b, 0));
  expect_stationary(wide, b, {}, lasso(wide.dense(), b, 0));
}

TEST(Lasso, FallsBackOnGradientStepsWithoutRoomForAWorkingSet) {
  Random random(5);
  const Table a(random, 60, 150);
  const Vector b = Table(random, 60, 1).values;
  LassoOptions options;
  options.memory_limit = 2000;
  options.intercept = true;
  options.path_ratio = 0.02;
  for (const LassoResult& result : lasso_path(a.dense(), b, 3, options))
    expect_stationary(a, b, options, result, 1e-4);
}

TEST(Lasso, TheStatusAgreesWithTheGapAtALimit) {
  Random random(6);
  const Table a(random, 40, 300);
  LassoOptions options;
  options.max_iterations = 1;
  const LassoResult result = lasso(a.dense(), Table(random, 40, 1).values, 1e-3, options);
  EXPECT_EQ(result.status, Status::iteration_limit);
  EXPECT_GT(result.gap, options.tolerance);
}

TEST(Lasso, RefusesNegativePenalties) {
  const DenseArray a = DenseArray::of({1, 2}, 1, 2);
  EXPECT_THROW((void)lasso(a, Vector{1}, -1), InputError);
  LassoOptions options;
  options.weights = {1, -1};
  EXPECT_THROW((void)lasso(a, Vector{1}, 1, options), InputError);
}

TEST(Lasso, RefusesBadSampleWeightsStartsAndRatios) {
  const DenseArray a = DenseArray::of({1, 2, 3, 5}, 2, 2);
  const Vector b{1, 2};
  for (const Vector& bad : {Vector{1}, Vector{1, -1}, Vector{0, 0}, Vector{1, l1::kInfinite}})
    EXPECT_THROW((void)lasso(a, b, 1, {.sample_weights = bad}), InputError);
  for (const Vector& bad : {Vector{1}, Vector{1, std::nan("")}})
    EXPECT_THROW((void)lasso(a, b, 1, {.start = bad}), InputError);
  EXPECT_THROW((void)lasso(a, b, 1, {.l1_ratio = 1.5}), InputError);
  EXPECT_THROW((void)lasso_path(a, b, 3, {.l1_ratio = 0}), InputError);
}

}  // namespace
}  // namespace infimum::testing
