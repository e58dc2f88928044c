#include "lp/model/working_form.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "linalg/sparse/filter_entries.hpp"

namespace infimum::lp {
namespace {

std::vector<double> with_true_infinities(std::vector<double> bounds) {
  for (double& bound : bounds) {
    if (std::abs(bound) >= kInfiniteBound) bound = std::copysign(kInfinity, bound);
  }
  return bounds;
}

SparseMatrix without_zeros(SparseMatrix a) {
  if (std::find(a.value.begin(), a.value.end(), 0.0) == a.value.end()) return a;
  filter_entries(a, [&a](Index /*col*/, Index k, Index /*kept*/) { return a.value[k] != 0; });
  return a;
}

}  // namespace

LinearProgram working_form(const LinearProgram& lp) {
  LinearProgram work;
  const double sign = sense_sign(lp);
  work.offset = sign * lp.offset;
  work.cost = lp.cost;
  for (double& cost : work.cost) cost *= sign;
  work.col_lower = with_true_infinities(lp.col_lower);
  work.col_upper = with_true_infinities(lp.col_upper);
  work.row_lower = with_true_infinities(lp.row_lower);
  work.row_upper = with_true_infinities(lp.row_upper);
  work.matrix = without_zeros(lp.matrix);
  return work;
}

std::vector<double> point_nearest_to_zero(const LinearProgram& lp) {
  std::vector<double> x(lp.cols());
  for (Index j = 0; j < lp.cols(); ++j) x[j] = std::clamp(0.0, lp.col_lower[j], lp.col_upper[j]);
  return x;
}

bool has_crossed_bounds(const LinearProgram& lp) {
  const auto ordered = [](const std::vector<double>& lower, const std::vector<double>& upper) {
    return std::equal(lower.begin(), lower.end(), upper.begin(), std::less_equal<>());
  };
  return !ordered(lp.col_lower, lp.col_upper) || !ordered(lp.row_lower, lp.row_upper);
}

}  // namespace infimum::lp
