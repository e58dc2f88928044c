#pragma once

#include "infimum/linear_program.hpp"
#include "infimum/lp_solution.hpp"

namespace infimum::lp {

/// The nearest basis with the model's sizes and the right number of basic entries.
[[nodiscard]] Basis fit_basis(const LinearProgram& lp, Basis basis);

}  // namespace infimum::lp
