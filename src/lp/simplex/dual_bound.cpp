// Every point has [A I] v = 0, so for any y, cost·x = d·v with d = cost - [A I]ᵀ y. The least that
// the bounds allow each term d × v adds up to a lower bound.
#include "lp/simplex/dual_bound.hpp"

namespace infimum::lp {
namespace {

/// The engine works to a tenth of the user's tolerance.
constexpr double kToleratedSign = 10;
/// Of the terms, so that huge ones that cancel cannot lift the bound.
constexpr double kBoundRounding = 1e-14;

double lagrangian_bound(const SimplexState& s, const std::vector<double>& y) {
  double bound = 0;
  double magnitude = 0;
  for (Index v = 0; v < s.variables(); ++v) {
    const double reduced = s.true_cost(v) - s.dot_column(v, y);
    if (reduced == 0) continue;
    const auto [lower, upper] = s.true_bounds(v);
    double value = reduced > 0 ? lower : upper;
    if (std::isinf(value)) {
      // As at an optimum, a wrong sign within the tolerance counts as far as the value.
      const double most = std::min(kToleratedSign * s.settings.dual_tolerance,
                                   s.settings.reoptimization->of_reduced_cost(v));
      if (std::abs(reduced) > most) return -kInfinity;
      value = std::clamp(s.value(v), lower, upper);
    }
    bound += reduced * value;
    magnitude += (std::abs(reduced) + std::abs(s.true_cost(v))) * std::abs(value);
  }
  bound -= kBoundRounding * magnitude;
  return std::isfinite(bound) ? bound : -kInfinity;
}

}  // namespace

double dual_bound(SimplexState& state) {
  if (!state.lu.is_usable()) return -kInfinity;
  std::vector<double> basic_costs(state.rows);
  const auto bound_for = [&](auto cost_of) {
    std::ranges::transform(state.basis, basic_costs.begin(), cost_of);
    std::vector<double> y(state.rows);
    state.add_btran(basic_costs, y);
    return lagrangian_bound(state, y);
  };
  const double bound = bound_for([&](Index v) { return state.true_cost(v); });
  // The basis is dual feasible for the working costs, so their duals may do where these fail.
  return bound > -kInfinity ? bound : bound_for([&](Index v) { return state.cost[v]; });
}

bool has_settled_duals(const SimplexState& state) {
  for (Index v = 0; v < state.variables(); ++v) {
    if (!has_settled_dual(state, v)) return false;
  }
  return true;
}

bool has_settled_values(const SimplexState& state) {
  for (Index p = 0; p < state.rows; ++p) {
    if (!has_settled_value(state, p)) return false;
  }
  return true;
}

}  // namespace infimum::lp
