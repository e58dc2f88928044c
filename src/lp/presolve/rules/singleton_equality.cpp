// a x = b fixes x at b / a.
#include "lp/presolve/rules.hpp"

namespace infimum::lp::presolve {

bool fix_singleton_equality(Problem& problem, Index i) {
  if (problem.matrix().row_size(i) != 1 || !problem.sides(i).is_point()) return false;
  const Entry entry = problem.matrix().row(i).front();
  if (!problem.can_bound(entry)) return false;
  problem.bound_from_row(i);
  problem.fix_column(entry.col, 0);
  problem.count(PresolveRule::singleton_equality);
  return true;
}

}  // namespace infimum::lp::presolve
