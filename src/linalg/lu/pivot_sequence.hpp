#pragma once

#include <cstdint>
#include <vector>

#include "linalg/sparse/packed_vector.hpp"

namespace infimum::linalg {

/// Pivots below this make a column dependent. The matrix is expected to be scaled.
inline constexpr double kLeastPivot = 1e-11;
/// Entries that elimination brings below this are dropped.
inline constexpr double kEliminationZero = 1e-15;

/// Gaussian elimination of a square matrix, step by step.
struct PivotSequence {
  struct Step {
    Index row;
    Index col;
    double pivot;  ///< 0 for a dependent column, which the unit column of `row` must replace.
    Index lower_end;
    Index upper_end;
  };

  std::vector<Step> steps;
  std::vector<Entry> lower;  ///< Each step's multipliers, by row.
  std::vector<Entry> upper;  ///< The rest of each step's pivot row, by column.
  std::int64_t work = 0;

  void clear() {
    steps.clear();
    lower.clear();
    upper.clear();
    work = 0;
  }
  /// Ends a step whose entries have been appended to `lower` and `upper`.
  void close_step(Index row, Index col, double pivot) {
    steps.push_back(
        {row, col, pivot, static_cast<Index>(lower.size()), static_cast<Index>(upper.size())});
  }
};

}  // namespace infimum::linalg
