#include "lp/pdhg/preconditioner.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "base/random.hpp"

namespace infimum::lp::pdhg {
namespace {

constexpr int kRuizPasses = 10;
/// The passes end once every line's largest entry is within this factor of 1.
constexpr double kEquilibrated = 1.05;
/// A step, the square of a factor, must fit a float.
constexpr double kLargestLineFactor = 1e15;
constexpr int kMostPowerSteps = 60;
/// Power iteration errs low, so its estimate is raised by this factor.
constexpr double kNormMargin = 1.03;
constexpr double kSettledGrowth = 1.0005;

/// Divides each line by the root of its size, which `combine` builds from the scaled magnitudes.
/// Returns how far from 1 any size was, as a factor.
template <class Combine>
double balance(const SparseMatrix& a, LineValues& factors, LineValues& sizes, Combine combine) {
  std::ranges::fill(sizes[kRows], 0.0);
  for (Index j = 0; j < a.cols; ++j) {
    const double factor = factors[kCols][j];
    double size = 0;
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      const Index i = a.index[k];
      const double entry = std::abs(a.value[k]) * factor * factors[kRows][i];
      size = combine(size, entry);
      sizes[kRows][i] = combine(sizes[kRows][i], entry);
    }
    sizes[kCols][j] = size;
  }
  double least = 1;
  double most = 1;
  for (const Side side : kSides) {
    for (std::size_t v = 0; v < sizes[side].size(); ++v) {
      const double size = sizes[side][v] > 0 ? sizes[side][v] : 1;
      least = std::min(least, size);
      most = std::max(most, size);
      factors[side][v] = std::clamp(factors[side][v] / std::sqrt(size), 1 / kLargestLineFactor,
                                    kLargestLineFactor);
    }
  }
  return std::max(most, 1 / least);
}

/// By power iteration on the scaled A Aᵀ. It ends as soon as the bound of 1 is as good.
double estimate_norm(const SparseMatrix& a, const LineValues& steps, const Monitor& monitor) {
  Random random;
  std::vector<double> y(a.rows);
  std::vector<double> image(a.rows);
  for (Index i = 0; i < a.rows; ++i)
    image[i] = (random.fraction() - 0.25) / std::sqrt(steps[kRows][i]);
  double norm = 0;
  for (int step = 0; step <= kMostPowerSteps; ++step) {
    monitor.halt_if_expired();
    double squares = 0;
    for (Index i = 0; i < a.rows; ++i) squares += image[i] * image[i] * steps[kRows][i];
    if (!(squares > 0)) break;
    if (step > 0) {
      const double before = std::exchange(norm, std::pow(squares, 0.25));
      if (kNormMargin * norm >= 1) break;
      if (norm < kSettledGrowth * before) return kNormMargin * norm;
    }
    const double scale = 1 / std::sqrt(squares);
    for (Index i = 0; i < a.rows; ++i) y[i] = scale * steps[kRows][i] * std::exchange(image[i], 0);
    for (Index j = 0; j < a.cols; ++j) {
      double x = 0;
      for (Index k = a.start[j]; k < a.start[j + 1]; ++k) x += a.value[k] * y[a.index[k]];
      x *= steps[kCols][j];
      for (Index k = a.start[j]; k < a.start[j + 1]; ++k) image[a.index[k]] += a.value[k] * x;
    }
  }
  return 1;
}

double first_weight(const LinearProgram& lp, const LineValues& steps) {
  double costs = 0;
  double sides = 0;
  for (Index j = 0; j < lp.cols(); ++j) costs += lp.cost[j] * lp.cost[j] * steps[kCols][j];
  for (Index i = 0; i < lp.rows(); ++i) {
    const auto square = [](double side) { return std::isfinite(side) ? side * side : 0; };
    sides += std::max(square(lp.row_lower[i]), square(lp.row_upper[i])) * steps[kRows][i];
  }
  const double weight = std::sqrt((costs > 0 ? costs : 1) / (sides > 0 ? sides : 1));
  return std::isnormal(weight) ? weight : 1;
}

}  // namespace

LineValues equilibrated_steps(const SparseMatrix& a, bool equilibrates, const Monitor& monitor) {
  LineValues factors{std::vector(a.cols, 1.0), std::vector(a.rows, 1.0)};
  LineValues sizes = factors;
  const auto larger = [](double u, double v) { return std::max(u, v); };
  for (int pass = 0; equilibrates && pass < kRuizPasses; ++pass) {
    monitor.halt_if_expired();
    if (balance(a, factors, sizes, larger) < kEquilibrated) break;
  }
  balance(a, factors, sizes, std::plus());
  for (std::vector<double>& side : factors) {
    for (double& factor : side) factor = static_cast<float>(factor * factor);
  }
  return factors;
}

Preconditioner precondition(const LinearProgram& lp, bool equilibrates, const Monitor& monitor) {
  LineValues steps = equilibrated_steps(lp.matrix, equilibrates, monitor);
  const double norm = estimate_norm(lp.matrix, steps, monitor);
  const double weight = first_weight(lp, steps);
  return {std::move(steps), norm, weight};
}

}  // namespace infimum::lp::pdhg
