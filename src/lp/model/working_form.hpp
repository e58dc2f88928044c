// The working form is what presolve and the engines take: a valid LinearProgram that minimises,
// with no names, no stored zeros, and infinite bounds stored as ±kInfinity.
#pragma once

#include <utility>

#include "infimum/linear_program.hpp"

namespace infimum::lp {

/// +1 to minimise, -1 to maximise: the working form's objective is this times the user's.
[[nodiscard]] inline double sense_sign(const LinearProgram& lp) {
  return lp.sense == Sense::minimize ? 1.0 : -1.0;
}

/// Of a column, or of the row that follows the columns in this numbering.
[[nodiscard]] inline std::pair<double, double> bounds_of(const LinearProgram& lp, Index variable) {
  if (variable < lp.cols()) return {lp.col_lower[variable], lp.col_upper[variable]};
  return {lp.row_lower[variable - lp.cols()], lp.row_upper[variable - lp.cols()]};
}

/// Whether a valid model may have them. False for NaN.
[[nodiscard]] inline bool usable_bounds(double lower, double upper) {
  return lower < kInfiniteBound && upper > -kInfiniteBound;
}

[[nodiscard]] LinearProgram working_form(const LinearProgram& lp);

[[nodiscard]] std::vector<double> point_nearest_to_zero(const LinearProgram& lp);

/// True if some row or column has its lower bound above its upper bound.
[[nodiscard]] bool has_crossed_bounds(const LinearProgram& lp);

}  // namespace infimum::lp
