#include "lp/simplex/dual_ratio_test.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "lp/simplex/row_kernels.hpp"

namespace infimum::lp {
namespace {

/// A shorter step is taken if the longest one's pivot is below this share of the best on the way.
constexpr double kStableShare = 0.1;
/// Finite, so that it times a zero rate is zero.
constexpr double kLongestStep = 1e100;
/// Keeps the step limit positive for a reduced cost that has drifted past its tolerance.
constexpr double kLeastReach = 0.01;
constexpr Index kLargestBlock = 512;

}  // namespace

DualRatioTest::Choice DualRatioTest::choose(const SimplexState& state, const TableauRow& row,
                                            double excess, double least_pivot) {
  flips_.clear();
  collect(state, row, excess, least_pivot);
  const double unmet = form_groups(state, std::abs(excess));
  if (groups_.empty() || unmet > state.primal_tolerance) return {.unmet = unmet};

  const Group group = stable_group();
  for (Index k = 0; k < group.begin; ++k) flips_.push_back(passed_[k].variable);
  return {passed_[group.best].variable, passed_[group.best].entry};
}

/// Keeps the breakpoints before the first that no step can pass.
void DualRatioTest::collect(const SimplexState& state, const TableauRow& row, double excess,
                            double least_pivot) {
  const double side = excess > 0 ? 1 : -1;
  const double slope = std::abs(excess);
  const double tolerance = state.dual_tolerance;
  const Move* moves = state.move.data();
  const double* reduced = state.reduced.data();
  double longest = kLongestStep;
  waiting_.clear();
  const auto consider = [&](Index v, double entry) {
    double sign = sign_of(moves[v]);
    if (moves[v] == Move::either) [[unlikely]] {
      sign = std::copysign(1.0, side * entry);
    }
    const double rate = side * sign * entry;
    const double slack = sign * reduced[v];
    // The first test fails for nearly all, whatever the sign of the rate, so it predicts well.
    if (slack >= longest * rate || rate <= least_pivot) return;
    const double inverse = 1 / rate;
    waiting_.push_back({slack * inverse, entry, v});
    if (rate * state.range(v) >= slope) {
      longest = std::min(longest, std::max(slack + tolerance, kLeastReach * tolerance) * inverse);
    }
  };
  const Index* index = row.packed.index.data();
  const double* value = row.packed.value.data();
  for (Index k = 0, count = row.packed.count; k < count; ++k) consider(index[k], value[k]);

  // Blocks grow, so that the first ones tighten the screen for the rest.
  std::array<Index, kLargestBlock + kRowPadding> listed;
  for (Index first = 0, size = 0; first < row.dense_count; first += size) {
    size = std::min({first + 4 * kRowPadding, kLargestBlock, row.dense_count - first});
    const double* dense = row.dense.data() + first;
    const Index found = screen_row(dense, reduced + first, moves + first, size, side, longest,
                                   least_pivot, listed.data());
    for (Index k = 0; k < found; ++k) consider(first + listed[k], dense[listed[k]]);
  }
  std::erase_if(waiting_, [&](const Breakpoint& b) { return b.ratio > longest; });
}

/// Passes breakpoints in order until the slope of the dual objective is used up; returns the rest.
double DualRatioTest::form_groups(const SimplexState& state, double slope) {
  const double tolerance = state.dual_tolerance;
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
      reach = std::min(reach, std::max(next.ratio + tolerance / next.rate(), 0.0));
      slope -= next.rate() * state.range(next.variable);
      if (next.rate() > passed_[group.best].rate())
        group.best = static_cast<Index>(passed_.size()) - 1;
    }
    groups_.push_back(group);
  }
  return slope;
}

DualRatioTest::Group DualRatioTest::stable_group() const {
  double largest = 0;
  for (const Group& group : groups_) largest = std::max(largest, passed_[group.best].rate());
  const double enough = std::min(kStableShare * largest, 1.0);
  return *std::find_if(groups_.rbegin(), groups_.rend(),
                       [&](const Group& group) { return passed_[group.best].rate() >= enough; });
}

}  // namespace infimum::lp
