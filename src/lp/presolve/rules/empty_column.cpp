// A column in no row goes to its best bound. If that is infinite the column stays: it is the ray
// of an unbounded model, unless the rest is infeasible.
#include "lp/presolve/rules.hpp"

namespace infimum::lp::presolve {

bool fix_empty_column(Problem& problem, Index j) {
  if (problem.matrix().col_size(j) > 0) return false;
  const double direction = -problem.cost(j);
  if (direction != 0 && !is_finite(problem.bounds(j).end(direction))) return false;
  problem.fix_column(j, direction);
  problem.count(PresolveRule::empty_column);
  return true;
}

}  // namespace infimum::lp::presolve
