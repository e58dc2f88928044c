#include "lp/model/far_bounds.hpp"

#include <algorithm>
#include <cmath>

#include "lp/check/derive.hpp"

namespace infimum::lp {
namespace {

constexpr double kFarColumn = 1e9;
/// Budgets and caps on emissions are often in the billions, and do matter.
constexpr double kFarRow = 1e15;
/// A far bound also exceeds every ordinary one by this factor.
constexpr double kFarFactor = 100;
/// After this many solves, all bounds come back.
constexpr int kMostRounds = 3;

/// (x, Ax).
std::vector<double> with_activities(const LinearProgram& lp, std::vector<double> x) {
  LpSolution point{.x = std::move(x)};
  derive_values(lp, point);
  point.x.insert(point.x.end(), point.row_activity.begin(), point.row_activity.end());
  return std::move(point.x);
}

}  // namespace

FarBounds::FarBounds(const LinearProgram& lp) : lp_(lp) {
  double ordinary = 0;
  const auto scan = [&](const std::vector<double>& bounds, double side, Index first, double far) {
    for (Index k = 0; k < std::ssize(bounds); ++k) {
      if (std::abs(bounds[k]) >= kInfiniteBound) continue;
      if (side * bounds[k] >= far) {
        hidden_.push_back({first + k, bounds[k]});
      } else if (std::abs(bounds[k]) < kFarColumn || side * bounds[k] < 0) {
        ordinary = std::max(ordinary, std::abs(bounds[k]));
      }
    }
  };
  scan(lp.col_lower, -1, 0, kFarColumn);
  scan(lp.col_upper, 1, 0, kFarColumn);
  scan(lp.row_lower, -1, lp.cols(), kFarRow);
  scan(lp.row_upper, 1, lp.cols(), kFarRow);
  std::erase_if(hidden_, [&](Far far) { return std::abs(far.bound) < kFarFactor * ordinary; });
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
    return values[far.variable] / far.bound > 1 || (has_ray && moves[far.variable] * far.bound > 0);
  };
  if (std::erase_if(hidden_, matters) == 0) return false;
  if (++rounds_ == kMostRounds) hidden_.clear();
  return true;
}

}  // namespace infimum::lp
