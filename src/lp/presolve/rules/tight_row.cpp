// If the objective pushes a column against one row alone, and the bound of the column in that
// direction is infinite or implied, then the row is tight.
#include "lp/presolve/pivoting.hpp"
#include "lp/presolve/rules.hpp"

namespace infimum::lp::presolve {

bool tighten_blocking_row(Problem& problem, Index j) {
  if (problem.is_integer(j)) return false;
  const Matrix& matrix = problem.matrix();
  for (const double direction : {-1.0, 1.0}) {
    if (!is_welcome(problem, j, direction)) continue;
    // An implied bound must be gone before the duals can be trusted, so it takes a singleton, which
    // is substituted at once.
    Interval bounds = problem.bounds(j);
    const bool has_bound = is_finite(bounds.end(direction));
    if (has_bound && !(matrix.col_size(j) == 1 && problem.is_open(j, direction))) continue;
    const Blockers found = blockers(problem, j, direction);
    if (found.count != 1) continue;
    const Entry entry = *found.first;
    if (problem.sides(entry.row).is_point()) continue;
    // Without a cost the row need not be tight, and an equality pays only if it then goes.
    if (problem.cost(j) == 0 && matrix.row_size(entry.row) > 2) continue;
    if (has_bound && !(problem.may_record(entry.row) && can_hold(problem, entry, bounds))) continue;
    problem.make_equality(entry.row, direction * entry.value);
    bounds.end(direction) = kFree.end(direction);
    if (has_bound) problem.substitute(entry, bounds);
    problem.count(PresolveRule::tight_row);
    return true;
  }
  return false;
}

}  // namespace infimum::lp::presolve
