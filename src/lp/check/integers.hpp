// The check of an answer to a model with integer columns. It proves that the point is feasible and
// has the stated objective. Nothing short of a search can prove the bound.
#pragma once

#include "lp/check/check.hpp"

namespace infimum::lp {

/// Whether it answers the integer model, and not its relaxation. An optimum without duals can only
/// be meant so.
[[nodiscard]] bool claims_integers(const LinearProgram& lp, const LpSolution& solution);
/// The linear program, without names, that keeps the choices of `x`: its integers rounded, which
/// semi-continuous columns and members of sets are zero, and which indicators are on.
[[nodiscard]] LinearProgram with_choices_fixed(const LinearProgram& lp,
                                               const std::vector<double>& x);

/// The point is judged with its integers rounded, so a switch that is nearly off opens no big-M
/// row. Any duals must be optimal with the integers fixed, and any ray must be one of the
/// relaxation.
[[nodiscard]] LpEvidence check_integer_point(const LinearProgram& lp, const LpSolution& solution,
                                             double tolerance);

}  // namespace infimum::lp
