#pragma once

#include "infimum/linear_program.hpp"
#include "infimum/lp_solution.hpp"

namespace infimum::lp {

/// The nearest basis with the model's sizes and the right number of basic entries.
[[nodiscard]] Basis fit_basis(const LinearProgram& lp, Basis basis);

/// What an engine reports if it is stopped before it has a point.
[[nodiscard]] std::vector<double> point_nearest_to_zero(const LinearProgram& lp);

}  // namespace infimum::lp
