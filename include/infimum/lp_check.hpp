// The answer check. It shares no code with the engines and sees only the model and the answer.
#pragma once

#include <string>

#include "infimum/linear_program.hpp"
#include "infimum/lp_options.hpp"
#include "infimum/lp_solution.hpp"

namespace infimum {

/// What the check measured. All figures are relative; those that do not apply are 0.
struct LpEvidence {
  bool passed = false;
  std::string failure;         ///< Why it did not pass, naming the worst row or column.
  double primal_residual = 0;  ///< Worst violation of a row or column bound.
  double dual_residual = 0;    ///< Worst dual of the wrong sign, or error in a reduced cost.
  double gap = 0;              ///< Between the primal and dual objectives.
  double ray_residual = 0;     ///< Worst component of a ray that leaves its cone.
  double ray_margin = 0;       ///< How strongly the ray proves its claim; positive if it does.
};

/// Checks an optimal, infeasible or unbounded answer. Any other status fails: it claims nothing.
/// row_activity, reduced_costs and basis may be empty; where given, they are checked too.
[[nodiscard]] LpEvidence check(const LinearProgram& lp, const LpSolution& solution,
                               double tolerance = LpOptions{}.tolerance);

}  // namespace infimum
