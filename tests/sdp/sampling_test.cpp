#include <gtest/gtest.h>

#include <numbers>

#include "programs.hpp"
#include "sdp/sampling/bilinear_basis.hpp"
#include "sdp/sampling/sample_points.hpp"

namespace infimum::sdp {
namespace {

constexpr int kSamplingBits = 512;

DampedRational weight_with(const std::vector<double>& poles) {
  DampedRational weight{Real(1, kSamplingBits), Real(0.25, kSamplingBits)};
  for (const double pole : poles) weight.poles.emplace_back(pole, kSamplingBits);
  return weight;
}

TEST(SdpSampling, PointsSolveTheirDefiningEquation) {
  const std::vector<double> poles{-0.5, -3, -3, -1e-4};
  constexpr Index kCount = 12;
  const double rate = std::log(4);
  const auto share = [](double p, double t) { return std::sqrt(-p / (t - p)); };
  double t = 0;
  for (double step = 64; step > 1e-15; step /= 2) {
    double zeros = rate * (t + step) / 2;
    for (const double p : poles) zeros += 1 - share(p, t + step);
    if (zeros < kCount) t += step;
  }
  const auto points = default_points(weight_with(poles), kCount, Algebra(kSamplingBits, 1, 1));
  for (Index k = 0; k < kCount; ++k) {
    const double u = points[k].to_double();
    const double angle = std::acos(1 - 2 * u / t);
    double sum = rate * (std::sqrt(u * (t - u)) + t * angle / 2);
    for (const double p : poles) {
      sum += std::acos(1 - 2 * u * (t - p) / (t * (u - p))) - share(p, t) * angle;
    }
    EXPECT_NEAR(sum / std::numbers::pi, k + 0.5, 1e-9);
  }
}

TEST(SdpSampling, PolesAtZeroSpreadTheFirstPointsEvenly) {
  const Algebra algebra(kSamplingBits, 1, 1);
  const auto points = default_points(weight_with({0, -1e-12, -2}), 5, algebra);
  EXPECT_TRUE(points[0] == 0.0 && 2 * points[1] == points[2] && points[2] < points[3]);
  const auto all_pinned = default_points(weight_with({0, 0, 0}), 3, algebra);
  EXPECT_TRUE(all_pinned[0] == 0.0 && all_pinned[1] > 0.0 && all_pinned[2] > all_pinned[1]);
  EXPECT_NEAR(weight_with({0})(points[0]).to_double(), 1e16, 1);
}

TEST(SdpSampling, TheBasisIsOrthonormalAtAHighDegree) {
  Algebra algebra(kSamplingBits, 1, std::numeric_limits<std::int64_t>::max());
  const DampedRational weight = weight_with({});
  const std::vector<Real> points = default_points(weight, 160, algebra);
  std::vector<Real> weights(points.size());
  std::ranges::transform(points, weights.begin(), weight);
  const BigMatrix basis = orthonormal_basis(points, weights, 80, algebra);
  const BigMatrix products = algebra.product_of(basis, View(basis).transposed());
  add_to_diagonal(products, Real(-1, 64));
  EXPECT_TRUE(largest_magnitude(products) < 0x1p-500);
}

TEST(SdpSampling, TheTighterLimitOnPolesWinsAndKeepsTheLargest) {
  PolynomialProgram program = quartic();
  PolynomialMatrix& matrix = program.matrices[0];
  matrix.prefactor = {"1", "0.5", {"-3", "-1", "-2"}};
  matrix.max_poles = 2;
  SdpOptions options;
  EXPECT_EQ(sample(program, options).shapes[0].points, 4);
  options.max_poles = 1;
  const SampledProgram limited = sample(program, options);
  matrix.reduced_prefactor = {"1", "0.5", {"-1"}};
  EXPECT_EQ(limited.shapes[0].points, 3);
  EXPECT_TRUE(limited.blocks.at(0).bases == sample(program).blocks.at(0).bases);
}

}  // namespace
}  // namespace infimum::sdp
