#include "mip/presolve/tightening.hpp"

#include <algorithm>

namespace infimum::mip {
namespace {

/// A smaller gain, as a share of the coefficient, is not worth a change.
constexpr double kLeastTightening = 1e-4;
/// The excess of a row must be known to this share of itself.
constexpr double kExcessError = 1e-7;

/// False if no multiple of the row's step is between its sides.
bool round_sides(const Model& model, Index i, double& lower, double& upper) {
  const SparseMatrix& a = model.by_row;
  const auto cols = std::span(a.index).subspan(a.start[i], a.length(i));
  if (!std::ranges::all_of(cols, [&](Index j) { return model.is_integral[j] != 0; })) return true;
  const double scale = integral_scale(std::span(a.value).subspan(a.start[i], a.length(i)));
  if (scale == 0) return true;
  const auto rounded_down = [scale](double side) {
    const double margin = kTolerance * std::max(scale, 1.0) + kEpsilon * std::abs(side * scale);
    return std::isinf(side) || is_whole(side * scale, margin) ? side
                                                              : std::floor(side * scale) / scale;
  };
  lower = -rounded_down(-lower);
  upper = rounded_down(upper);
  if (lower > upper + kTolerance * (1 + std::abs(upper)) && lower - upper > 0.5 / scale)
    return false;
  lower = std::min(lower, upper);
  return true;
}

}  // namespace

/// If the row exceeds its side by at most e, a step away from the worst bound need gain only e.
bool tighten_coefficients(Inequality& row, const Model& model, std::span<const double> bounds) {
  const auto worst = [&](Index k) { return -bounds[side_of(row.index[k], row.value[k] > 0)]; };
  double excess = -row.rhs;
  double size = std::abs(row.rhs);
  for (Index k = 0; k < row.size(); ++k) {
    excess += std::abs(row.value[k]) * worst(k);
    size += std::abs(row.value[k] * worst(k));
  }
  if (!(excess < kInfinity) || excess < kTolerance ||
      std::numeric_limits<double>::epsilon() * size > kExcessError * excess)
    return false;
  long double rhs = row.rhs;
  bool has_changed = false;
  for (Index k = 0; k < row.size(); ++k) {
    const double weight = std::abs(row.value[k]);
    if (model.is_integral[row.index[k]] == 0 || weight - excess <= kLeastTightening * weight)
      continue;
    rhs -= (static_cast<long double>(weight) - excess) * worst(k);
    row.value[k] = std::copysign(excess, row.value[k]);
    has_changed = true;
  }
  row.rhs = static_cast<double>(rhs);
  return has_changed;
}

std::optional<LinearProgram> tightened(const Domain& domain) {
  const Model& model = domain.model();
  LinearProgram lp = model.lp;
  domain.copy_bounds_to(lp);
  SparseMatrix by_row = model.by_row;
  const auto keep_bound = [&](Index side) {
    const Index j = col_of(side);
    (sign_of(side) > 0 ? lp.col_lower : lp.col_upper)[j] = sign_of(side) * domain.bound(side);
  };
  for (Index i = 0; i < lp.rows(); ++i) {
    if (!round_sides(model, i, lp.row_lower[i], lp.row_upper[i])) return std::nullopt;
    if (std::isinf(lp.row_lower[i]) == std::isinf(lp.row_upper[i])) continue;
    const double sign = lp.row_upper[i] < kInfinity ? 1 : -1;
    double& side = sign > 0 ? lp.row_upper[i] : lp.row_lower[i];
    Inequality row = model.inequality(i, sign);
    row.rhs = sign * side;
    if (!tighten_coefficients(row, model, domain.bounds())) continue;
    side = sign * row.rhs;
    for (Index k = 0; k < row.size(); ++k) {
      by_row.value[by_row.start[i] + k] = sign * row.value[k];
      // The row may have been what implied the bound that it now rests on.
      keep_bound(side_of(row.index[k], row.value[k] > 0));
    }
  }
  for (Index j = 0; j < lp.cols(); ++j) {
    if (domain.is_fixed(j)) lp.col_lower[j] = lp.col_upper[j] = domain.lower(j);
  }
  lp.matrix = transpose(by_row);
  return lp;
}

}  // namespace infimum::mip
