// Checker: is the point optimal? With d = (cost - Aᵀy, y), the objective exceeds its lower bound by
// Σ d × (value - the bound that the sign of d points at). The gap sums the terms' magnitudes, so no
// term can hide another, and a broken row counts with its dual.
#include <fmt/core.h>

#include "lp/check/bounded_objective.hpp"
#include "lp/check/checker.hpp"
#include "lp/check/forced_columns.hpp"

namespace infimum::lp::checking {
namespace {

/// A wrong sign beyond this share of the least cost may be that cost at work. For an interior
/// point, it grows with a tolerance that is looser than the default.
constexpr double kLeastCostShare = 1e-3;
constexpr double kMostLooseness = 100;
/// Where a model could be unbounded, an interior point's wrong signs must be as small as the
/// simplex method leaves them.
constexpr double kHiddenGain = 1e-7;
/// Duals pass through a solve with the basis, and so are rougher than storage alone makes them.
constexpr double kDualShare = 8 * kSolveShare;

}  // namespace

struct Checker::DualErrors {
  Worst strict;
  Worst lenient;
  double gap = 0;
  double lenient_gap = 0;
  double error = 0;
  double largest_wrong = 0;   ///< Of the duals that no bound holds.
  double neglected_gap = 0;   ///< What distant bounds would add for duals that are not rounding.
  double largest_terms = 0;   ///< Of any reduced cost.
  double weighted_terms = 0;  ///< Σ the terms of a reduced cost × |x|.
  bool needs_rounding = false;
  bool may_hide_cost = false;
  bool may_hide_ray = false;
};

Checker::DualErrors Checker::measure_duals(const std::vector<bool>& is_forced) const {
  const std::vector<double>& stated = solution_.reduced_costs;
  const SizeRange& costs = variables_.costs();
  const double cancellation = std::max(kCancellationShare, kDualShare / tolerance_);
  const double looseness = findings_.evidence.is_relative ? tolerance_ / LpOptions{}.tolerance : 1;
  const double hiding_share = kLeastCostShare * std::clamp(looseness, 1.0, kMostLooseness);
  DualErrors errors;
  for (Index v = 0; v < variables_.count(); ++v) {
    const Sum dual = variables_.dual(solution_.y, 1, v);
    const bool is_col = v < lp_.cols();
    const double terms = dual.magnitude();
    const double size = std::abs(dual.value()) + dual.slop();
    const double cost = is_col ? std::abs(lp_.cost[v]) : 0;
    const double dual_unit = std::numeric_limits<double>::min() + variables_.dual_unit(v);
    const double unit = variables_.cost_unit() * dual_unit;
    const double lenient_unit = unit + cost + cancellation * terms;
    if (is_col) {
      errors.largest_terms = std::max(errors.largest_terms, terms);
      errors.weighted_terms += terms * point_[v].magnitude();
      if (!stated.empty()) {
        errors.lenient.note(std::abs(dual.minus(stated[v])) / (lenient_unit + size), v,
                            "has another reduced cost than stated");
      }
    }
    if (size == 0 || (is_col && !is_forced.empty() && is_forced[v])) continue;

    const auto distance_to = [&](double bound) {
      return is_finite_bound(bound) ? std::abs(point_[v].minus(bound)) + point_[v].slop()
                                    : kInfinity;
    };
    const auto pointed_at = [&](double value) {
      return sign_ * value > 0 ? variables_.lower(v) : variables_.upper(v);
    };
    // A sign that the slop leaves open points at both bounds.
    const double distance = std::abs(dual.value()) > dual.slop()
                                ? distance_to(pointed_at(dual.value()))
                                : std::max(distance_to(pointed_at(1)), distance_to(pointed_at(-1)));
    if (distance == 0) continue;

    // The allowance for rounding stops growing with the duals where it would rival the costs.
    const double rounding = std::min(
        kDualShare * terms, tolerance_ * costs.most * std::max(variables_.largest(v), 1.0));
    const double negligible = tolerance_ * kCancellationShare;
    const bool is_bounded = distance < kInfinity;
    if (is_bounded && size > negligible * (lenient_unit + terms) + kDualShare * terms) {
      errors.lenient_gap += size * distance;
    }
    const double reach = variables_.primal_unit(v) + point_[v].magnitude();
    if (is_bounded && (distance <= reach || size > negligible * unit + rounding)) {
      errors.gap += size * distance;
      continue;
    }
    // No bound, or a distant one, holds this dual. It must be tiny, and counts as far as the value.
    errors.gap += size * reach;
    if (is_bounded && size > kSolveShare * terms) errors.neglected_gap += size * distance;
    errors.largest_wrong = std::max(errors.largest_wrong, size);
    const std::string_view fault = "has a dual of the wrong sign";
    const double scale = unit + (findings_.evidence.is_relative ? cost : 0);
    if (!is_bounded) errors.lenient.note(size / lenient_unit, v, fault);
    errors.needs_rounding = errors.needs_rounding || size > tolerance_ * scale;
    errors.strict.note((size > tolerance_ * scale ? size - rounding : size) / scale, v, fault);
    const double least = std::min(costs.least, 1.0) * dual_unit;
    errors.error = std::max(errors.error, size / (least + terms));
    errors.may_hide_cost = errors.may_hide_cost || size > hiding_share * least + rounding;
    errors.may_hide_ray =
        errors.may_hide_ray || (!is_bounded && size > kHiddenGain * unit + rounding);
  }
  return errors;
}

/// A broken row's dual may still be far too small. It can grow until the reduced cost of some
/// column that could mend the row is used up, and the objective's lower bound grows with it.
double Checker::cost_of_mending() const {
  std::vector<double> shortfalls(lp_.rows());
  for (Index i = 0; i < lp_.rows(); ++i) {
    const Sum& activity = point_[lp_.cols() + i];
    const double excess =
        activity.value() - std::min(std::max(activity.value(), lp_.row_lower[i]), lp_.row_upper[i]);
    if (std::abs(excess) > kSolveShare * activity.magnitude()) shortfalls[i] = -excess;
  }
  const SparseMatrix& a = lp_.matrix;
  std::vector<double> prices(lp_.rows(), kInfinity);
  for (Index j = 0; j < a.cols; ++j) {
    const double reduced_cost = sign_ * variables_.dual(solution_.y, 1, j).value();
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      const double move = shortfalls[a.index[k]] * a.value[k];
      if (move == 0 || point_[j].value() == (move > 0 ? lp_.col_upper[j] : lp_.col_lower[j]))
        continue;
      const double rate =
          std::max(move > 0 ? reduced_cost : -reduced_cost, 0.0) / std::abs(a.value[k]);
      prices[a.index[k]] = std::min(prices[a.index[k]], rate);
    }
  }
  double total = 0;
  for (Index i = 0; i < lp_.rows(); ++i)
    total += prices[i] < kInfinity ? prices[i] * std::abs(shortfalls[i]) : 0;
  return total;
}

void Checker::check_duals() {
  const std::vector<double>& stated = solution_.reduced_costs;
  if (!usable(solution_.y, "y", lp_.rows())) return;
  if (!stated.empty() && !usable(stated, "reduced_costs", lp_.cols())) return;
  DualErrors errors = measure_duals({});
  // A chain of forcing rows multiplies its duals without end, but fixes its columns by itself.
  const double blur = kUlp * errors.largest_terms / std::max(variables_.costs().most, kUlp);
  if (blur > tolerance_ * kLeastCostShare) {
    errors = measure_duals(forced_columns(lp_, point_, solution_.y));
  }
  if (blur > 1 && !solution_.y.empty()) {
    const auto by_size = [](double dual) { return std::abs(dual); };
    findings_.evidence.warnings.push_back(fmt::format(
        "the duals reach {:.0e}, so they and the reduced costs carry no digits; the objective and "
        "x are not affected",
        std::abs(std::ranges::max(solution_.y, {}, by_size))));
  }
  judge(Verdict::rejected, errors.lenient, tolerance_);
  findings_.evidence.dual_residual = judge(Verdict::doubtful, errors.strict, tolerance_);
  note_error(errors.error);
  findings_.needs_rounding = findings_.needs_rounding || errors.needs_rounding;
  findings_.may_hide_cost =
      errors.may_hide_cost ||
      (findings_.evidence.is_relative && errors.may_hide_ray && !has_bounded_objective(lp_));
  findings_.has_wrong_sign = errors.largest_wrong > kDualShare * errors.largest_terms;
  if (findings_.evidence.is_relative) errors.gap += cost_of_mending();
  check_objective(errors);
  if (!solution_.basis.empty()) check_basis();
}

void Checker::check_objective(const DualErrors& errors) {
  const Objective objective = objective_at(lp_, solution_.x);
  const double scale = objective.scale();
  const double allowed = tolerance_ * scale;
  const double terms = objective.magnitude + errors.weighted_terms;
  const double lenient = allowed + tolerance_ * objective.unit +
                         std::max(tolerance_ * kCancellationShare, kSolveShare) * terms;
  findings_.objective_risk =
      (kUlp * terms + violation_ * variables_.costs().most + errors.neglected_gap) / allowed;
  findings_.evidence.gap = errors.gap / scale;

  const double misstated = std::abs(solution_.objective - objective.value);
  if (errors.gap + misstated <= allowed) return;
  if (!(errors.gap <= allowed / 2)) {
    fail(errors.lenient_gap <= lenient ? Verdict::doubtful : Verdict::rejected,
         fmt::format("the duality gap is {:.2e} of the objective", findings_.evidence.gap));
  }
  if (!(misstated <= allowed / 2)) {
    fail(misstated <= lenient ? Verdict::doubtful : Verdict::rejected,
         fmt::format("the objective is stated as {}, but x gives {}", solution_.objective,
                     objective.value));
  }
}

}  // namespace infimum::lp::checking
