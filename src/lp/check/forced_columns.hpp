#pragma once

#include <vector>

#include "infimum/linear_program.hpp"
#include "lp/check/sum.hpp"

namespace infimum::lp::checking {

/// The columns that have their value in `point` at every feasible point, as far as the rows with a
/// dual show it: a row that just reaches a side with all columns at a bound fixes them there.
[[nodiscard]] std::vector<bool> forced_columns(const LinearProgram& lp,
                                               const std::vector<Sum>& point,
                                               const std::vector<double>& y);

}  // namespace infimum::lp::checking
