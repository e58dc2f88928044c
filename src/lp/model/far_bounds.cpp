#include "lp/model/far_bounds.hpp"

#include <algorithm>
#include <cmath>

#include "lp/check/derive.hpp"
#include "lp/model/working_form.hpp"

namespace infimum::lp {
namespace {

constexpr double kFarColumn = 1e9;
/// Budgets and caps on emissions are often in the billions, and do matter.
constexpr double kFarRow = 1e15;
/// A far bound also exceeds every ordinary one by this factor.
constexpr double kFarFactor = 100;

}  // namespace

std::vector<double> with_activities(const LinearProgram& lp, std::vector<double> x) {
  LpSolution point{.x = std::move(x)};
  derive_values(lp, point);
  point.x.insert(point.x.end(), point.row_activity.begin(), point.row_activity.end());
  return std::move(point.x);
}

bool reaches_far(const LpSolution& solution) {
  const auto reach = [](const std::vector<double>& values, double far) {
    return std::ranges::any_of(values, [far](double value) { return 2 * std::abs(value) >= far; });
  };
  return reach(solution.x, kFarColumn) || reach(solution.row_activity, kFarRow);
}

FarLimits::FarLimits(const LinearProgram& lp) : cols_(lp.cols()) {
  double ordinary = 0;
  const auto scan = [&](const std::vector<double>& bounds, double side) {
    for (const double bound : bounds) {
      if (side * bound < kFarColumn && side * bound > -kInfiniteBound)
        ordinary = std::max(ordinary, std::abs(bound));
    }
  };
  scan(lp.col_lower, -1);
  scan(lp.col_upper, 1);
  scan(lp.row_lower, -1);
  scan(lp.row_upper, 1);
  least_of_column_ = std::max(kFarColumn, kFarFactor * ordinary);
  least_of_row_ = std::max(kFarRow, kFarFactor * ordinary);
}

FarBounds::FarBounds(const LinearProgram& lp) : lp_(lp) {
  const FarLimits limits(lp);
  for (Index v = 0; v < lp.cols() + lp.rows(); ++v) {
    const auto [lower, upper] = bounds_of(lp, v);
    if (limits.is_far(v, -lower)) hidden_.push_back({v, lower});
    if (limits.is_far(v, upper)) hidden_.push_back({v, upper});
  }
}

void FarBounds::remove_from(LinearProgram& working) const {
  for (const auto [v, bound] : hidden_) {
    const bool is_col = v < lp_.cols();
    std::vector<double>& bounds = bound > 0 ? (is_col ? working.col_upper : working.row_upper)
                                            : (is_col ? working.col_lower : working.row_lower);
    bounds[is_col ? v : v - lp_.cols()] = std::copysign(kInfinity, bound);
  }
}

bool FarBounds::restore_for(const LpSolution& solution) {
  const bool has_ray = solution.status == Status::unbounded;
  if (hidden_.empty() || (solution.status != Status::optimal && !has_ray)) return false;
  const std::vector<double> values = with_activities(lp_, solution.x);
  const std::vector<double> moves = has_ray ? with_activities(lp_, solution.primal_ray) : values;
  const auto matters = [&](Far far) {
    return is_met(far.bound, values[far.variable], has_ray ? moves[far.variable] : 0);
  };
  if (std::erase_if(hidden_, matters) == 0) return false;
  if (++rounds_ == kMostFarRounds) hidden_.clear();
  return true;
}

}  // namespace infimum::lp
