// Proofs of infeasibility and unboundedness, read from a basis and refined once.
#pragma once

#include <vector>

#include "lp/simplex/state.hpp"

namespace infimum::lp {

/// The Farkas multipliers of the basic variable at `position`, which nothing can make feasible.
[[nodiscard]] std::vector<double> dual_ray(SimplexState& state, Index position);
/// The direction in x along which `entering` improves the objective for ever.
[[nodiscard]] std::vector<double> primal_ray(SimplexState& state, Index entering);

}  // namespace infimum::lp
