// A row that reaches a side only with every column at a bound fixes them there. One that does not
// reach it at all is a conflict.
#include "lp/presolve/rules.hpp"

namespace infimum::lp::presolve {

bool fix_forcing_row(Problem& problem, Index i) {
  const Interval activity = problem.activity(i);
  for (const double direction : {-1.0, 1.0}) {
    const double side = problem.sides(i).end(-direction);
    if (!is_finite(side)) continue;
    const double room = direction * (activity.end(direction) - side);
    if (!(room <= problem.margin(kTouch, i, side))) continue;
    if (room < -problem.margin(kConflict, i, side)) {
      problem.report_conflict({i});
    } else {
      problem.force_row(i, direction);
    }
    problem.count(PresolveRule::forcing_row);
    return true;
  }
  return false;
}

}  // namespace infimum::lp::presolve
