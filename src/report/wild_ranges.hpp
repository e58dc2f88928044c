#pragma once

#include "infimum/linear_program.hpp"
#include "report/summary.hpp"

namespace infimum {

/// Adds a line "Ranges" that names the extremes, if the coefficients or the costs span so many
/// orders, or a bound is so large, that doubles carry the model badly.
void add_range_warning(Summary& summary, const LinearProgram& lp);

}  // namespace infimum
