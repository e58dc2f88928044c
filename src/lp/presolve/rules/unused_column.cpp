// A column without cost that can move for ever in a direction that eases all its rows is of no use
// to the optimisation, and neither are those rows: it can always meet them afterwards.
#include "lp/presolve/pivoting.hpp"
#include "lp/presolve/rules.hpp"

namespace infimum::lp::presolve {

bool drop_unused_column(Problem& problem, Index j) {
  if (problem.cost(j) != 0 || problem.is_integer(j)) return false;
  for (const double direction : {-1.0, 1.0}) {
    if (is_finite(problem.bounds(j).end(direction))) continue;
    if (blockers(problem, j, direction).count > 0) continue;
    problem.drop_column_with_rows(j);
    problem.count(PresolveRule::unused_column);
    return true;
  }
  return false;
}

}  // namespace infimum::lp::presolve
