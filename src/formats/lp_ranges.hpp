// Solvers share no LP syntax for a row with two bounds. Such a row is written as
// `terms - range~N = 0` with its bounds on the column range~N, which every reader takes rightly.
#pragma once

#include <string_view>

#include "infimum/linear_program.hpp"

namespace infimum::formats {

inline constexpr std::string_view kRangeColumnPrefix = "range~";

/// Turns the trailing range columns back into row bounds, where that changes nothing else.
void fold_range_columns(LinearProgram& lp);

}  // namespace infimum::formats
