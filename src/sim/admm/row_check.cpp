#include "sim/admm/row_check.hpp"

#include "linalg/dense/dense_kernels.hpp"

namespace infimum::sim {
namespace {

/// The θ ≥ 0 that brings Σ c max(|v| − θc, 0) down to the radius, by sorting the break points.
double multiplier_by_sorting(In v, In c, double radius) {
  std::vector<std::size_t> bounded;
  for (std::size_t j = 0; j < v.size(); ++j) {
    if (c[j] > 0 && v[j] != 0) bounded.push_back(j);
  }
  const auto break_point = [&](std::size_t j) { return std::abs(v[j]) / c[j]; };
  std::ranges::sort(bounded, std::greater(), break_point);
  double norm = 0;
  double slope = 0;
  double theta = 0;
  for (const std::size_t j : bounded) {
    if (break_point(j) <= theta) break;
    norm += c[j] * std::abs(v[j]);
    slope += c[j] * c[j];
    theta = std::max((norm - radius) / slope, 0.0);
  }
  return theta;
}

}  // namespace

double optimality_residual(const RowPlace& place, const SparseRow& point, double lambda) {
  const RowBlock& block = *place.block;
  const BlockRow& row = place.info();
  Vector beta(block.order());
  Vector v(place.cross().begin(), place.cross().end());
  for (Index k = 0; k < point.size(); ++k) {
    if (!std::isfinite(point.value[k])) return l1::kInfinite;
    beta[point.index[k]] = point.value[k];
    linalg::dense_kernels().add_scaled(v, -point.value[k],
                                       block.gram.view().start_of(point.index[k]));
  }
  for (Index j = 0; j < block.order(); ++j) {
    const double threshold = lambda * row.weight * block.penalty[j];
    v[j] = j == row.excluded ? 0 : l1::soft_threshold(beta[j] + v[j], threshold);
  }
  const double theta = multiplier_by_sorting(v, block.ball, row.radius);
  for (Index j = 0; j < block.order(); ++j) {
    beta[j] -= l1::soft_threshold(v[j], theta * block.ball[j]);
  }
  return l1::norm_max(beta);
}

}  // namespace infimum::sim
