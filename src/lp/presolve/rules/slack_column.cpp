// A column with one entry is a slack of its row, whose sides can take over its bounds. In an
// equality its cost passes to the other columns; in an inequality it must have none.
#include "lp/presolve/pivoting.hpp"
#include "lp/presolve/rules.hpp"

namespace infimum::lp::presolve {

bool absorb_slack_column(Problem& problem, Index j) {
  const Matrix& matrix = problem.matrix();
  if (matrix.col_size(j) != 1) return false;
  const Entry entry = matrix.col(j).front();
  const Interval bounds = problem.bounds(j);
  if (bounds.is_point() || !problem.can_define(entry) || !problem.may_record(entry.row) ||
      !can_hold(problem, entry, bounds)) {
    return false;
  }
  if (problem.sides(entry.row).is_point()) {
    problem.substitute(entry, bounds);
  } else if (problem.cost(j) == 0) {
    problem.absorb_slack(entry);
  } else {
    return false;
  }
  problem.count(PresolveRule::slack_column);
  return true;
}

}  // namespace infimum::lp::presolve
