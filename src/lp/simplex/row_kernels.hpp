// Passes over a tableau row that is stored densely, on the vector units found at run time.
// Arrays are read in whole vectors, so `count` is a multiple of kRowPadding.
#pragma once

#include "infimum/sparse_matrix.hpp"
#include "lp/simplex/move.hpp"

namespace infimum::lp {

inline constexpr Index kRowPadding = 8;

/// With rate = side × move × row and slack = move × reduced, lists the j with rate > least_rate and
/// slack < longest × rate, and the free ones with |row| > least_rate. Returns how many. `listed`
/// has room for count + kRowPadding.
Index screen_row(const double* row, const double* reduced, const Move* moves, Index count,
                 double side, double longest, double least_rate, Index* listed);

/// reduced -= step × row, and row = 0.
void apply_and_clear_row(double* row, double* reduced, Index count, double step);

}  // namespace infimum::lp
