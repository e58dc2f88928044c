// A row without entries holds for every point or for none.
#include "lp/presolve/rules.hpp"

namespace infimum::lp::presolve {

bool drop_empty_row(Problem& problem, Index i) {
  if (problem.matrix().row_size(i) > 0) return false;
  const Interval sides = problem.sides(i);
  if (std::max(sides.lower, -sides.upper) > problem.margin(kConflict, i, 0)) {
    problem.report_conflict({i});
  } else {
    problem.drop_row(i);
  }
  problem.count(PresolveRule::empty_row);
  return true;
}

}  // namespace infimum::lp::presolve
