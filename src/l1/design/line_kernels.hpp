// SIMD loops over one stored line of a dense matrix.
#pragma once

#include "l1/vectors.hpp"

namespace infimum::l1 {

/// Σ (scales[i] (column[i] − centre))².
[[nodiscard]] double squared_deviation(In column, double centre, const double* scales);

/// sums[j] += (scale (row[j] − centres[j]))².
void add_squared_deviations(Out sums, In row, const double* centres, double scale);

}  // namespace infimum::l1
