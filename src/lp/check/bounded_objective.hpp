#pragma once

#include "infimum/linear_program.hpp"

namespace infimum::lp::checking {

/// True if each column has a bound in the direction that its cost favours, of its own or from a
/// short chain of rows. The model is then not unbounded, whatever the duals say.
[[nodiscard]] bool has_bounded_objective(const LinearProgram& lp);

}  // namespace infimum::lp::checking
