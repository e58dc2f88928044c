// A side that the column bounds imply is dropped, and so is a row with no side left.
#include "lp/presolve/rules.hpp"

namespace infimum::lp::presolve {

bool drop_redundant_row(Problem& problem, Index i) {
  const Interval activity = problem.activity(i);
  const Interval sides = problem.sides(i);
  if (sides.is_free()) {
    problem.drop_row(i);
    problem.count(PresolveRule::redundant_row);
    return true;
  }
  for (const double direction : {-1.0, 1.0}) {
    const double side = sides.end(direction);
    if (!is_finite(side)) continue;
    if (direction * (activity.end(direction) - side) <= problem.margin(kTouch, i, side)) {
      problem.drop_side(i, direction);
      problem.count(PresolveRule::redundant_row);
      return true;
    }
  }
  return false;
}

}  // namespace infimum::lp::presolve
