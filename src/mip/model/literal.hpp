// A bound, in a form that treats lower and upper bounds alike. Column j has two *sides*: side 2j is
// the variable x, and side 2j + 1 is -x. Every bound is then a lower bound on some side.
#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "infimum/linear_program.hpp"

namespace infimum::mip {

/// A value this near a whole number counts as one, and a row may be broken by this much.
inline constexpr double kTolerance = 1e-6;
/// Smaller differences are rounding.
inline constexpr double kEpsilon = 1e-9;

[[nodiscard]] inline double distance_to_whole(double value) {
  return std::abs(value - std::rint(value));
}
[[nodiscard]] inline bool is_whole(double value, double tolerance = kTolerance) {
  return distance_to_whole(value) <= tolerance;
}

[[nodiscard]] constexpr Index side_of(Index col, bool is_negated) {
  return 2 * col + (is_negated ? 1 : 0);
}
[[nodiscard]] constexpr Index col_of(Index side) {
  return side >> 1;
}
[[nodiscard]] constexpr Index opposite(Index side) {
  return side ^ 1;
}
[[nodiscard]] constexpr double sign_of(Index side) {
  return (side & 1) != 0 ? -1 : 1;
}
[[nodiscard]] inline double value_of(Index side, const std::vector<double>& x) {
  return sign_of(side) * x[col_of(side)];
}

/// side >= value.
struct Literal {
  Index side;
  double value;

  [[nodiscard]] Index col() const { return col_of(side); }
  /// Its negation, for an integer column.
  [[nodiscard]] Literal negated() const { return {opposite(side), 1 - value}; }
  [[nodiscard]] bool holds_at(const std::vector<double>& x) const {
    return value_of(side, x) >= value - kTolerance;
  }
};

[[nodiscard]] inline Literal at_least(Index col, double value) {
  return {side_of(col, false), value};
}
[[nodiscard]] inline Literal at_most(Index col, double value) {
  return {side_of(col, true), -value};
}

/// At least one of these holds.
using Clause = std::vector<Literal>;

/// If the condition on a binary column holds, the slack column, which is never negative, is zero.
struct Disjunction {
  Literal condition;
  Index slack;
};

/// Zeroes the entry of each slack whose condition holds at `x`.
inline void clear_slacks(std::span<const Disjunction> disjunctions, const std::vector<double>& x,
                         std::vector<double>& entries) {
  for (const auto& [condition, slack] : disjunctions) {
    if (condition.holds_at(x)) entries[slack] = 0;
  }
}

}  // namespace infimum::mip
