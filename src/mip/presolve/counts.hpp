// Where many integer columns cost the same, such as the start-ups of like generators, a branching
// on one of them only moves its fraction to the next. A branching on their sum raises the bound.
#pragma once

#include "mip/presolve/presolve.hpp"

namespace infimum::mip {

/// Appends a *count* for each large group of integer columns with about the same cost: a column
/// that an equality sets to their sum. It is not marked as integer, since the equality implies
/// that.
void add_counts(Reduction& reduction);

}  // namespace infimum::mip
