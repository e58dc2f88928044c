#pragma once

#include "lp/simplex/state.hpp"

namespace infimum::lp {

/// A lower bound on cost·x over the model's true costs and bounds, or -infinity, from the duals of
/// the present basis. It holds however inaccurate those are, and changes no value of the state.
[[nodiscard]] double dual_bound(SimplexState& state);

}  // namespace infimum::lp
