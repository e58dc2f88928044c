#include "lp/simplex/primal_ratio_test.hpp"

#include <algorithm>
#include <cmath>

namespace infimum::lp {
namespace {

/// A shorter step is taken if the longest one's pivot is below this share of the best on the way.
constexpr double kStablePivotShare = 0.1;

}  // namespace

PrimalRatioTest::Choice PrimalRatioTest::choose(const SimplexState& state,
                                                const linalg::PackedVector& column, Index entering,
                                                bool phase_one, double least_pivot) {
  const double direction = state.reduced[entering] < 0 ? 1 : -1;
  const double tolerance = state.primal_tolerance;
  double longest = state.range(entering);
  blocking_.clear();
  curing_.clear();
  for (Index k = 0; k < column.count; ++k) {
    const double rate = std::abs(column.value[k]);
    if (rate <= least_pivot) continue;
    const bool rises = direction * column.value[k] < 0;
    const BasicVariable& b = state.basic[column.index[k]];
    if (const double cost = phase_one ? state.cost[state.basis[column.index[k]]] : 0; cost != 0) {
      if (rises == (cost > 0)) continue;
      curing_.push_back({(rises ? b.lower - b.value : b.value - b.upper) / rate, rate, k, !rises});
    }
    const double room = rises ? b.upper - b.value : b.value - b.lower;
    if (room >= longest * rate) continue;
    blocking_.push_back({room / rate, rate, k, rises});
    longest = std::min(longest, std::max(room + tolerance, 0.0) / rate);
  }
  const auto pivot_at = [&](const Breakpoint& b) {
    return Choice{Choice::Kind::pivot, column.index[b.entry], column.value[b.entry], b.at_upper};
  };

  std::erase_if(curing_, [&](const Breakpoint& b) { return b.ratio > longest; });
  std::sort(curing_.begin(), curing_.end(),
            [](const Breakpoint& a, const Breakpoint& b) { return a.ratio < b.ratio; });
  double slope = std::abs(state.reduced[entering]);
  double largest_rate = 0;
  const Breakpoint* stable = nullptr;
  for (const Breakpoint& b : curing_) {
    largest_rate = std::max(largest_rate, b.rate);
    if (b.rate >= kStablePivotShare * largest_rate) stable = &b;
    slope -= b.rate;
    if (slope <= state.dual_tolerance) return pivot_at(*stable);
  }

  if (longest < kInfinity && state.range(entering) <= longest) return {Choice::Kind::flip};
  const Breakpoint* best = nullptr;
  for (const Breakpoint& b : blocking_) {
    if (b.ratio <= longest && (best == nullptr || b.rate > best->rate)) best = &b;
  }
  if (best == nullptr || best->rate < kStablePivotShare * largest_rate) best = stable;
  return best != nullptr ? pivot_at(*best) : Choice{};
}

}  // namespace infimum::lp
