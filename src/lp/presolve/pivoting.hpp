// Questions that several rules ask about a column.
#pragma once

#include "lp/presolve/problem.hpp"

namespace infimum::lp::presolve {

/// The rows that limit a move of a column, counted no further than 2.
struct Blockers {
  int count = 0;
  const Entry* first = nullptr;
};

[[nodiscard]] inline Blockers blockers(const Problem& problem, Index j, double direction) {
  Blockers found;
  for (const Entry& entry : problem.matrix().col(j)) {
    if (!problem.blocks(entry, direction)) continue;
    if (++found.count > 1) break;
    found.first = &entry;
  }
  return found;
}

/// True if moving column j in `direction` costs nothing or gains.
[[nodiscard]] inline bool is_welcome(const Problem& problem, Index j, double direction) {
  return direction * problem.cost(j) <= 0;
}

[[nodiscard]] inline double largest_magnitude(Line line) {
  double largest = 0;
  for (const Entry& entry : line) largest = std::max(largest, std::abs(entry.value));
  return largest;
}

/// True if the row can hold `bounds` of the entry's column in place of it.
[[nodiscard]] inline bool can_hold(const Problem& problem, const Entry& entry, Interval bounds) {
  return problem.sides(entry.row).plus(bounds.times(-entry.value)).is_storable();
}

}  // namespace infimum::lp::presolve
