// The parts of a model beyond its relaxation: integer marks, semi-continuous columns, ordered sets
// and indicators.
#pragma once

#include <vector>

#include "infimum/linear_program.hpp"

namespace infimum::lp {

[[nodiscard]] inline bool has_conditions(const LinearProgram& lp) {
  return !lp.semicontinuous.empty() || !lp.ordered_sets.empty() || !lp.indicators.empty();
}
/// Whether the model differs from its relaxation.
[[nodiscard]] bool is_discrete(const LinearProgram& lp);
void relax(LinearProgram& lp);

/// Throws InputError.
void validate_conditions(const LinearProgram& lp);
/// Drops what refers to a removed row or column. The lists hold the new numbers, or -1.
void renumber_conditions(LinearProgram& lp, const std::vector<Index>& rows,
                         const std::vector<Index>& cols);
/// Turns the column's bounds into those of its nonzero values, and widens its own to hold 0.
void make_semicontinuous(LinearProgram& lp, Index col);
/// Moves the row's bounds into an indicator, and frees the row.
void make_indicator(LinearProgram& lp, Index row, Index col, bool value);

}  // namespace infimum::lp
