// Checks of an answer against its model.
#pragma once

#include <string>
#include <vector>

#include "infimum/linear_program.hpp"
#include "infimum/lp_options.hpp"
#include "infimum/lp_solution.hpp"

namespace infimum {

/// What the check measured. Figures that do not apply are 0.
struct LpEvidence {
  bool passed = false;
  std::string failure;         ///< Why it did not pass, naming the worst row or column.
  double primal_residual = 0;  ///< Worst violation of a row or column bound.
  double dual_residual = 0;    ///< Worst dual of the wrong sign, or error in a reduced cost.
  double gap = 0;              ///< Between the primal and dual objectives.
  double ray_residual = 0;     ///< Worst component of a ray that leaves its cone.
  double ray_margin = 0;       ///< How strongly the ray proves its claim; positive if it does.
  bool is_relative =
      false;              ///< An interior point, whose residuals are relative to bounds and costs.
  bool is_exact = false;  ///< Judged in rational arithmetic, with no tolerance.
  bool is_confirmed = false;          ///< check() also solved the model, and the two answers agree.
  std::vector<std::string> warnings;  ///< Where doubles cannot carry the answer well.
};

/// Checks an optimal, infeasible or unbounded answer. Any other status fails: it claims nothing.
/// row_activity, reduced_costs and basis may be empty; where given, they are checked too.
/// An answer that needs the tolerance to pass must also agree with a solve from its basis.
/// With LpSolution::search it proves integrality, feasibility and the objective, but not the bound,
/// and takes the point of any status.
[[nodiscard]] LpEvidence check(const LinearProgram& lp, const LpSolution& solution,
                               double tolerance = LpOptions{}.tolerance);

struct ExactVerdict {
  LpEvidence evidence;
  std::string objective;  ///< "p/q", for an optimum that passed.
};

/// Proves an answer in rational arithmetic, from its fractions if it has them. Otherwise its
/// doubles must be exact as decimals, or be the values of a basis that is exactly optimal.
[[nodiscard]] ExactVerdict check_exact(const LinearProgram& lp, const LpSolution& solution);

}  // namespace infimum
