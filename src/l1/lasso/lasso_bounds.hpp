// The duality gap in doubles. The dual point is a multiple θ of the residual, and its objective is
//   θ·b − ½‖θ‖² − Σ max(0, |aⱼᵀθ| − slopes[j])² / (2 ridges[j]),
// with aⱼᵀθ for its magnitude if x ≥ 0. Without a ridge, a column's term must vanish.
#pragma once

#include "l1/lasso/lasso_problem.hpp"

namespace infimum::l1 {

struct Bounds {
  double primal = 0;
  double dual = 0;
  double dual_scale = 0;  ///< The dual point is the residual times this.
  double gap = 1;         ///< Relative.
  /// The gap, but it also falls while a one-sided column leaves no multiple feasible.
  double error = 1;
  bool is_within_rounding = false;  ///< Doubles cannot tell the point from the optimum.
};

[[nodiscard]] Bounds bounds_of(const LassoProblem& problem, const Penalty& penalty, In x,
                               const Fit& fit);

/// The optimal dual point lies within √(2 gap) of ours. A column that stays below its slope on that
/// whole ball is zero at the optimum (Fercoq, Gramfort and Salmon, 2015), and gets an infinite one.
void screen(const GivenLasso& given, const Bounds& bounds, In x, const Fit& fit, Penalty& penalty);

/// A one-sided column needs aⱼᵀθ ≤ 0, which at the optimum holds only to within rounding. This
/// gives each a slightly negative slope, so that it holds beyond doubt, for a share of the
/// tolerance.
void tilt(const LassoProblem& problem, const Bounds& bounds, In x, const Fit& fit,
          Penalty& penalty);

}  // namespace infimum::l1
