// A column with one entry whose bounds are infinite or implied sets the dual of its row to
// cost / entry. The row is tight on the side that this calls for, and both go.
#include "lp/presolve/pivoting.hpp"
#include "lp/presolve/rules.hpp"

namespace infimum::lp::presolve {

bool substitute_free_singleton(Problem& problem, Index j) {
  if (problem.matrix().col_size(j) != 1 || !problem.is_implied_free(j)) return false;
  const Entry entry = problem.matrix().col(j).front();
  if (!problem.can_define(entry)) return false;
  const Interval sides = problem.sides(entry.row);
  if (!sides.is_point()) {
    double direction = -problem.cost(j) * entry.value;
    if (direction == 0) direction = sides.rest() == sides.lower ? -1 : 1;
    if (!is_finite(sides.end(direction))) return false;
    problem.make_equality(entry.row, direction);
  }
  problem.substitute(entry, kFree);
  problem.count(PresolveRule::free_column_singleton);
  return true;
}

}  // namespace infimum::lp::presolve
