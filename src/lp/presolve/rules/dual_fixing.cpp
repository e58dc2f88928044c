// A column goes to a bound if neither its cost nor any row opposes the move.
#include "lp/presolve/pivoting.hpp"
#include "lp/presolve/rules.hpp"

namespace infimum::lp::presolve {

bool fix_unblocked_column(Problem& problem, Index j) {
  for (const double direction : {-1.0, 1.0}) {
    if (!is_welcome(problem, j, direction) || !is_finite(problem.bounds(j).end(direction)))
      continue;
    if (blockers(problem, j, direction).count > 0) continue;
    problem.fix_column(j, direction);
    problem.count(PresolveRule::dual_fixing);
    return true;
  }
  return false;
}

}  // namespace infimum::lp::presolve
