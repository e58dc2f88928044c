// l <= a x <= u bounds x by l / a and u / a, which change places if a is negative.
#include "lp/presolve/rules.hpp"

namespace infimum::lp::reduction {

bool bound_singleton_inequality(Problem& problem, Index i) {
  if (problem.matrix().row_size(i) != 1) return false;
  if (!problem.sides(i).over(problem.matrix().row(i).front().value).is_storable()) return false;
  problem.bound_from_row(i);
  problem.count(PresolveRule::singleton_inequality);
  return true;
}

}  // namespace infimum::lp::reduction
