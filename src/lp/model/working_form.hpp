// The working form is what presolve and the engines take: a valid LinearProgram that minimises,
// with no names, no stored zeros, and infinite bounds stored as ±kInfinity.
#pragma once

#include "infimum/linear_program.hpp"

namespace infimum::lp {

/// +1 to minimise, -1 to maximise: the working form's objective is this times the user's.
[[nodiscard]] inline double sense_sign(const LinearProgram& lp) {
  return lp.sense == Sense::minimize ? 1.0 : -1.0;
}

[[nodiscard]] LinearProgram working_form(const LinearProgram& lp);

/// True if some row or column has its lower bound above its upper bound.
[[nodiscard]] bool has_crossed_bounds(const LinearProgram& lp);

}  // namespace infimum::lp
