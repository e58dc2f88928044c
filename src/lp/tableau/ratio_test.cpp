#include "lp/tableau/ratio_test.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace infimum::lp::tableau {
namespace {

/// Entries of the tableau up to this size count as zero.
constexpr double kLeastRate = 1e-9;
/// Values may overshoot by this share of the tolerance; the rest is left for rounding errors.
constexpr double kOvershootShare = 0.5;
/// A long step is cut short rather than end on a pivot below this share of one that it passed.
constexpr double kLeastPivotShare = 0.02;

constexpr auto kIsFarther = [](const auto& a, const auto& b) {
  return a.step != b.step ? a.step > b.step : a.position > b.position;
};

}  // namespace

RatioTest::Answer RatioTest::choose(const Side& side, const Question& question) {
  collect(side, question);
  double slope = question.slope;
  if (ahead_.empty()) return {.slope_left = slope};

  Breakpoint choice = take_nearest();
  while (true) {
    slope -= choice.rate * side.toll[choice.position];
    if (slope <= question.tolerance || ahead_.empty() || question.by_least_index) break;
    behind_.push_back(choice);
    choice = take_nearest();
  }
  const double slope_left = ahead_.empty() ? slope : 0;
  choice = retreat_to_large_pivot(best_of_ties(side, question, choice));
  for (const Breakpoint& point : behind_) passed_.push_back(point.position);
  return {choice.position, choice.step, slope_left};
}

void RatioTest::collect(const Side& side, const Question& question) {
  steps_.resize(side.size());
  ahead_.clear();
  behind_.clear();
  passed_.clear();
  const linalg::Motion motion{question.rates.data(), question.direction, kLeastRate,
                              kOvershootShare * question.tolerance, side.toll.data()};
  const double longest =
      std::min({linalg::dense_kernels().steps_to_bounds(side.bounded(), motion, steps_.data()),
                question.longest_step, std::numeric_limits<double>::max()});
  for (Index k = 0; k < side.size(); ++k) {
    if (steps_[k] <= longest) ahead_.push_back({steps_[k], std::abs(question.rates[k]), k});
  }
  std::ranges::make_heap(ahead_, kIsFarther);
}

RatioTest::Breakpoint RatioTest::take_nearest() {
  std::ranges::pop_heap(ahead_, kIsFarther);
  const Breakpoint nearest = ahead_.back();
  ahead_.pop_back();
  return nearest;
}

RatioTest::Breakpoint RatioTest::best_of_ties(const Side& side, const Question& question,
                                              const Breakpoint& first) {
  const auto reach = [&](const Breakpoint& point) {
    return point.step + kOvershootShare * question.tolerance / point.rate;
  };
  Breakpoint best = first;
  for (double limit = reach(first); !ahead_.empty() && ahead_.front().step <= limit;) {
    const Breakpoint next = take_nearest();
    limit = std::min(limit, reach(next));
    const bool is_better = question.by_least_index
                               ? side.variable[next.position] < side.variable[best.position]
                               : next.rate > best.rate;
    if (is_better) best = next;
  }
  return best;
}

RatioTest::Breakpoint RatioTest::retreat_to_large_pivot(Breakpoint choice) {
  double largest = 0;
  for (const Breakpoint& point : behind_) largest = std::max(largest, point.rate);
  while (choice.rate < kLeastPivotShare * largest) {
    choice = behind_.back();
    behind_.pop_back();
  }
  return choice;
}

}  // namespace infimum::lp::tableau
