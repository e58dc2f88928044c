#include "lp/simplex/perturbation.hpp"

#include <algorithm>
#include <cmath>

#include "base/random.hpp"

namespace infimum::lp {
namespace {

/// Relative sizes: well above the tolerances, and too small to change the optimal basis much.
constexpr double kCostPerturbation = 5e-6;
constexpr double kBoundPerturbation = 1e-6;
constexpr double kLargestCostUnit = 100;

Random random_for(const SimplexState& state, Index salt) {
  return Random(static_cast<std::uint32_t>(state.monitor.iterations() + salt));
}

}  // namespace

void perturb_costs(SimplexState& state, double strength) {
  double total = 0;
  Index count = 0;
  for (const double cost : state.lp.cost) {
    total += std::abs(cost);
    count += static_cast<Index>(cost != 0);
  }
  const double unit = count > 0 ? std::clamp(total / count, 1.0, kLargestCostUnit) : 1.0;
  Random random = random_for(state, 0);
  for (Index v = 0; v < state.cols; ++v) {
    const double size =
        strength * kCostPerturbation * (unit + std::abs(state.cost[v])) * (1 + random.fraction());
    const bool has_lower = state.lower[v] > -kInfinity;
    const bool has_upper = state.upper[v] < kInfinity;
    if (state.range(v) == 0 || (!has_lower && !has_upper)) continue;
    const bool rests_low = has_lower && (!has_upper || state.reduced[v] > 0 ||
                                         (state.reduced[v] == 0 && state.move[v] != Move::down));
    state.cost[v] += rests_low ? size : -size;
  }
}

void perturb_basic_bounds(SimplexState& state) {
  Random random = random_for(state, 0);
  const auto widening = [&](double bound) {
    return kBoundPerturbation * (1 + random.fraction()) * (1 + 1e-3 * std::abs(bound));
  };
  for (Index p = 0; p < state.rows; ++p) {
    const BasicVariable b = state.basic[p];
    if (b.lower == b.upper) continue;  // It leaves the basis once, and so cannot be in a cycle.
    const double lower = b.lower - widening(b.lower);
    state.set_basic_bounds(p, lower, b.upper + widening(b.upper));
  }
}

double cost_margin(const SimplexState& state, Index variable) {
  return state.dual_tolerance * (1 + random_for(state, variable).fraction());
}

}  // namespace infimum::lp
