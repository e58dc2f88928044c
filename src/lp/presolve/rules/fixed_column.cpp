// A column with equal bounds is a constant.
#include "lp/presolve/rules.hpp"

namespace infimum::lp::presolve {

bool remove_fixed_column(Problem& problem, Index j) {
  if (!problem.bounds(j).is_point()) return false;
  problem.fix_column(j, 0);
  problem.count(PresolveRule::fixed_column);
  return true;
}

}  // namespace infimum::lp::presolve
