// Columns that stand in for what solvers share no LP syntax for, and that every reader takes
// rightly. A row with two bounds is written as `terms - range~N = 0`, with its bounds on the column
// range~N. The objective's constant is the cost of the column constant~, which is fixed at 1.
#pragma once

#include <string_view>

#include "infimum/linear_program.hpp"

namespace infimum::formats {

inline constexpr std::string_view kRangeColumnPrefix = "range~";
inline constexpr std::string_view kConstantColumn = "constant~";

/// Turns the trailing stand-ins back into what they stand for, where that changes nothing else.
void fold_stand_ins(LinearProgram& lp);

}  // namespace infimum::formats
