#include "lp/simplex/dual_ratio_test.hpp"

#include <algorithm>
#include <cmath>

namespace infimum::lp {
namespace {

/// A shorter step is taken if the longest one's pivot is below this share of the best on the way.
constexpr double kStableShare = 0.1;
/// Finite, so that it times a zero rate is zero.
constexpr double kLongestStep = 1e100;

}  // namespace

DualRatioTest::Choice DualRatioTest::choose(const SimplexState& state,
                                            const linalg::PackedVector& row, double excess,
                                            double least_pivot) {
  flips_.clear();
  collect(state, row, excess, least_pivot);
  const double unmet = form_groups(state, row, std::abs(excess));
  if (groups_.empty() || unmet > state.settings.primal_tolerance) return {.unmet = unmet};

  const Group group = stable_group();
  for (Index k = 0; k < group.begin; ++k) flips_.push_back(row.index[passed_[k].entry]);
  const Index entry = passed_[group.best].entry;
  return {row.index[entry], row.value[entry]};
}

/// Keeps the breakpoints before the first that no step can pass.
void DualRatioTest::collect(const SimplexState& state, const linalg::PackedVector& row,
                            double excess, double least_pivot) {
  const double side = excess > 0 ? 1 : -1;
  const double slope = std::abs(excess);
  const double tolerance = state.settings.dual_tolerance;
  const Move* moves = state.move.data();
  const double* reduced = state.reduced.data();
  const Index* index = row.index.data();
  const double* value = row.value.data();
  double longest = kLongestStep;
  waiting_.clear();
  for (Index k = 0, count = row.count; k < count; ++k) {
    const Index v = index[k];
    double sign = sign_of(moves[v]);
    if (moves[v] == Move::either) [[unlikely]] {
      sign = std::copysign(1.0, side * value[k]);
    }
    const double rate = side * sign * value[k];
    const double slack = sign * reduced[v];
    // The first test fails for nearly all, whatever the sign of the rate, so it predicts well.
    if (slack >= longest * rate || rate <= least_pivot) continue;
    const double inverse = 1 / rate;
    waiting_.push_back({slack * inverse, rate, k});
    if (rate * state.range(v) >= slope) {
      longest = std::min(longest, std::max(slack + tolerance, 0.01 * tolerance) * inverse);
    }
  }
  std::erase_if(waiting_, [&](const Breakpoint& b) { return b.ratio > longest; });
}

/// Passes breakpoints in order until the slope of the dual objective is used up; returns the rest.
double DualRatioTest::form_groups(const SimplexState& state, const linalg::PackedVector& row,
                                  double slope) {
  const double tolerance = state.settings.dual_tolerance;
  const auto later = [](const Breakpoint& a, const Breakpoint& b) { return a.ratio > b.ratio; };
  passed_.clear();
  groups_.clear();
  std::make_heap(waiting_.begin(), waiting_.end(), later);
  while (!waiting_.empty() && slope > 0) {
    Group group{static_cast<Index>(passed_.size()), static_cast<Index>(passed_.size())};
    double reach = kInfinity;
    while (!waiting_.empty() && waiting_.front().ratio <= reach) {
      std::pop_heap(waiting_.begin(), waiting_.end(), later);
      const Breakpoint next = waiting_.back();
      waiting_.pop_back();
      passed_.push_back(next);
      reach = std::min(reach, std::max(next.ratio + tolerance / next.rate, 0.0));
      slope -= next.rate * state.range(row.index[next.entry]);
      if (next.rate > passed_[group.best].rate) group.best = static_cast<Index>(passed_.size()) - 1;
    }
    groups_.push_back(group);
  }
  return slope;
}

DualRatioTest::Group DualRatioTest::stable_group() const {
  double largest = 0;
  for (const Group& group : groups_) largest = std::max(largest, passed_[group.best].rate);
  const double enough = std::min(kStableShare * largest, 1.0);
  return *std::find_if(groups_.rbegin(), groups_.rend(),
                       [&](const Group& group) { return passed_[group.best].rate >= enough; });
}

}  // namespace infimum::lp
