#pragma once

#include <span>

#include "linalg/lu/pivot_sequence.hpp"

namespace infimum::linalg {

/// Blocked elimination with row pivoting of a column-major square matrix, whose rows and columns
/// stand for `rows` and `cols`. Appends its steps to `sequence`, and goes on past dependent
/// columns. Overwrites all three. False if stopped.
bool eliminate_dense(std::span<double> matrix, std::span<Index> rows, std::span<Index> cols,
                     const ShouldStop& should_stop, PivotSequence& sequence);

}  // namespace infimum::linalg
