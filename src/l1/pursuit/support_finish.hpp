// ADMM finds the support long before it converges. This solves on the support, corrects the dual
// estimate to match the signs there, and offers both to the check.
#pragma once

#include "l1/lasso/working_set.hpp"
#include "l1/pursuit/pursuit_problem.hpp"

namespace infimum::l1 {

class SupportFinish {
 public:
  SupportFinish(PursuitProblem& problem, double bytes);

  /// Each returns true once the problem has its answer.
  [[nodiscard]] bool try_support(In z, In y);
  /// Follows the lasso path from z to its end, which also repairs a support that is nearly right.
  [[nodiscard]] bool try_path(In z, In y);

 private:
  [[nodiscard]] bool fits(In z) const;

  PursuitProblem& p_;
  WorkingSet set_;
  bool holds_solution_ = false;  ///< set_.x() solves Ax = b, and awaits a dual point.
};

}  // namespace infimum::l1
