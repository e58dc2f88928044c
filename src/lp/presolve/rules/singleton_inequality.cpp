// l <= a x <= u bounds x by l / a and u / a, which change places if a is negative.
#include "lp/presolve/rules.hpp"

namespace infimum::lp::presolve {
namespace {

/// Of the rows that hold column j alone, the one that tightens its bound in `direction` most.
/// -1 if none does.
Index tightest_singleton(const Problem& problem, Index j, double direction) {
  Index row = -1;
  double tightest = problem.bounds(j).end(direction);
  for (const Entry& entry : problem.matrix().col(j)) {
    if (problem.matrix().row_size(entry.row) != 1) continue;
    const Interval bounds = problem.sides(entry.row).over(entry.value);
    if (!problem.can_bound(entry) || direction * bounds.end(direction) >= direction * tightest)
      continue;
    row = entry.row;
    tightest = bounds.end(direction);
  }
  return row;
}

}  // namespace

bool bound_singleton_inequality(Problem& problem, Index i) {
  const Matrix& matrix = problem.matrix();
  if (matrix.row_size(i) != 1) return false;
  const Entry entry = matrix.row(i).front();
  if (!problem.can_bound(entry) || !problem.may_bound(i, entry.col)) return false;
  problem.count(PresolveRule::singleton_inequality);
  // A new bound costs a pass over the column, so in a long one the tightest rows go first. They
  // leave the others redundant.
  if (matrix.col_size(entry.col) > kLongLine) {
    bool tightened = false;
    for (const double direction : {-1.0, 1.0}) {
      const Index row = tightest_singleton(problem, entry.col, direction);
      if (row < 0) continue;
      if (fix_forcing_row(problem, row)) return true;
      problem.bound_from_row(row);
      tightened = true;
    }
    if (tightened) return true;
  }
  problem.bound_from_row(i);
  return true;
}

}  // namespace infimum::lp::presolve
