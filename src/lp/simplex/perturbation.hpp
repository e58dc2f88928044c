// Small random changes that break the ties of a degenerate model. The driver of the simplex method
// takes them out again and cleans up, so they never reach an answer.
#pragma once

#include "lp/simplex/state.hpp"

namespace infimum::lp {

/// Moves each cost in the direction that keeps its variable dual feasible.
void perturb_costs(SimplexState& state, double strength);
/// Widens the bounds of the basic variables.
void perturb_basic_bounds(SimplexState& state);
/// The size of reduced cost that a shift leaves a variable with.
[[nodiscard]] double cost_margin(const SimplexState& state, Index variable);

}  // namespace infimum::lp
