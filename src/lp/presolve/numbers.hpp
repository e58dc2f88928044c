// The tolerances of presolve, and arithmetic that leaves exact zeros.
#pragma once

#include <algorithm>
#include <cmath>

#include "infimum/linear_program.hpp"

namespace infimum::lp::presolve {

/// A sum that is this share of its terms or less is rounding from earlier steps, and so is zero.
inline constexpr double kCancellation = 1e-12;
/// The same in an integer model, whose cuts are rounded sums of its rows. A remnant would be taken
/// for a real entry, and no check could show that it had cost the optimum.
inline constexpr double kIntegerCancellation = 1e-9;
/// The same for sides and values, whose terms may be huge beside a difference that matters.
inline constexpr double kValueCancellation = 2e-15;
/// An activity within this many of its row's units of a side touches it.
inline constexpr double kTouch = 1e-11;
/// A row that misses a side by more units than this is a conflict; by less, it touches.
inline constexpr double kConflict = 1e-7;
/// A bound this near a whole number, and this share of itself, may be that number after rounding.
inline constexpr double kWholeTolerance = 1e-6;
inline constexpr double kWholeShare = 1e-9;
/// Both distances grow by this share of the side, which is what rounding may have done to it.
inline constexpr double kSideRounding = 1e-14;
/// A pivot is at least this share of the largest entry in its row or in its column.
inline constexpr double kPivotThreshold = 0.01;
/// No rule makes a finite bound larger than this, well short of what counts as infinite.
inline constexpr double kLargestBound = 1e-2 * kInfiniteBound;

[[nodiscard]] inline bool is_finite(double value) {
  return std::abs(value) < kInfinity;
}

/// a + b, or 0 if they cancel. `a` may be infinite.
[[nodiscard]] inline double clean_sum(double a, double b, double share = kCancellation) {
  const double sum = a + b;
  return std::abs(sum) <= share * std::abs(b) ? 0.0 : sum;
}

struct Interval {
  double lower;
  double upper;

  [[nodiscard]] bool is_point() const { return lower == upper; }
  [[nodiscard]] bool is_free() const { return lower == -kInfinity && upper == kInfinity; }
  /// False if a finite end is too large to store in a model.
  [[nodiscard]] bool is_storable() const {
    const auto fits = [](double end) { return !is_finite(end) || std::abs(end) < kLargestBound; };
    return fits(lower) && fits(upper) && lower < kInfinity && upper > -kInfinity;
  }
  /// The end that a move with the sign of `direction` meets.
  [[nodiscard]] double end(double direction) const { return direction > 0 ? upper : lower; }
  [[nodiscard]] double& end(double direction) { return direction > 0 ? upper : lower; }
  /// Where a nonbasic variable rests: at the end nearer to zero, or at zero if it is free.
  [[nodiscard]] double rest() const {
    if (is_free()) return 0;
    return std::abs(lower) <= std::abs(upper) ? lower : upper;
  }
  [[nodiscard]] Interval times(double factor) const {
    return {factor * end(-factor), factor * end(factor)};
  }
  [[nodiscard]] Interval over(double divisor) const {
    return {end(-divisor) / divisor, end(divisor) / divisor};
  }
  [[nodiscard]] Interval shifted(double by) const {
    return {clean_sum(lower, by, kValueCancellation), clean_sum(upper, by, kValueCancellation)};
  }
  [[nodiscard]] Interval plus(Interval other) const {
    const auto add = [](double a, double b) {
      return is_finite(b) ? clean_sum(a, b, kValueCancellation) : b;
    };
    return {add(lower, other.lower), add(upper, other.upper)};
  }
  /// The whole numbers within it, after it has been widened by `slack` and `share` of its ends.
  [[nodiscard]] Interval rounded_inwards(double slack, double share = kWholeShare) const {
    return {std::ceil(lower - slack - share * std::abs(lower)),
            std::floor(upper + slack + share * std::abs(upper))};
  }
  bool operator==(const Interval&) const = default;
  /// This interval with both ends clamped into `outer`.
  [[nodiscard]] Interval within(Interval outer) const {
    return {std::clamp(lower, outer.lower, outer.upper),
            std::clamp(upper, outer.lower, outer.upper)};
  }
};

inline constexpr Interval kFree{-kInfinity, kInfinity};

}  // namespace infimum::lp::presolve
