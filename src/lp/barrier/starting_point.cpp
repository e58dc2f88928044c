#include "lp/barrier/starting_point.hpp"

#include <cmath>

#include "parallel/parallel_for.hpp"

namespace infimum::lp::barrier {
namespace {

constexpr double kEqualityWeight = 1e-8;
/// An outlier is this many times the upper quartile, and a distant bound this many times the usual.
constexpr double kOutlier = 100;
constexpr double kDistant = 10;
/// The start is this far inside, in multiples of the usual sizes. Too far costs an iteration or
/// two, and too near can cost dozens.
constexpr double kPrimalDepth = 100;
constexpr double kDualDepth = 30;

/// The root mean square, with the largest few entries capped; 1 if all are zero.
double robust_size(std::span<const double> entries) {
  std::vector<double> sizes;
  for (const double entry : entries) {
    if (entry != 0) sizes.push_back(std::abs(entry));
  }
  if (sizes.empty()) return 1;
  const auto usual = sizes.begin() + 3 * std::ssize(sizes) / 4;
  std::ranges::nth_element(sizes, usual);
  const double cap = kOutlier * *usual;
  double squares = 0;
  for (const double size : sizes) squares += std::pow(std::min(size, cap), 2);
  return std::sqrt(squares / static_cast<double>(sizes.size()));
}

void solve_least_squares(const BarrierForm& form, KktSolver& kkt, Point& point) {
  const Index cols = form.a.cols;
  const std::span<double> diagonal = kkt.diagonal();
  std::ranges::fill(diagonal.first(cols), -1.0);
  std::ranges::fill(diagonal.subspan(cols), kEqualityWeight);
  // A row that has far more room than the others must not pull x towards its bound.
  const double far = kDistant * robust_size(form.b);
  for (Index i = 0; i < form.slacks; ++i)
    diagonal[cols + i] = std::pow(std::max(form.b[i] / far, 1.0), 2);
  kkt.factor();

  std::vector<double> rhs(diagonal.size());
  std::vector<double> solution(diagonal.size());
  std::ranges::copy(form.b, rhs.begin() + cols);
  kkt.solve(rhs.data(), solution.data());
  std::copy_n(solution.begin(), cols, point.values.begin() + form.first_x());
  for (Index i = 0; i < form.slacks; ++i)
    point.values[form.boxes() + i] = diagonal[cols + i] * solution[cols + i];

  std::fill(std::ranges::copy(form.c, rhs.begin()).out, rhs.end(), 0.0);
  kkt.solve(rhs.data(), solution.data());
  std::copy_n(solution.begin() + cols, form.a.rows, point.values.begin() + form.first_y());
  for (Index k = form.boxes(); k < form.pairs(); ++k) {
    point.duals[k] = -solution[k < form.first_x() ? cols + k - form.boxes() : k - form.first_x()];
  }
  for (Index k = 0; k < form.boxes(); ++k) {
    point.values[k] = form.u[k] - point.values[form.boxed[k]];
    double& dual = point.duals[form.boxed[k]];
    point.duals[k] = std::max(-dual, 0.0);
    dual = std::max(dual, 0.0);
  }
}

}  // namespace

Point starting_point(const BarrierForm& form, KktSolver& kkt) {
  Point point = form.zero_point();
  solve_least_squares(form, kkt, point);
  const std::span v = std::span(point.values).first(form.pairs());
  const std::span z(point.duals);
  const double least_v = kPrimalDepth * robust_size(v.subspan(form.boxes()));
  const double least_z = kDualDepth * robust_size(form.c);
  for (double& value : v) value = std::max(std::abs(value), least_v);
  for (double& dual : z) dual = std::max(std::abs(dual), least_z);
  for (Index k = 0; k < form.pairs(); ++k) {
    if (v[k] > kDistant * least_v) z[k] = std::min(z[k], kOutlier * least_v * least_z / v[k]);
  }
  return point;
}

}  // namespace infimum::lp::barrier
