#pragma once

#include "l1/lasso/penalty.hpp"

namespace infimum::l1 {

/// Up to `count` columns whose coefficients are 0, and for which the residual has the least way to
/// move before they leave it. None has an infinite slope. `norms` may be estimates.
[[nodiscard]] std::vector<Index> nearest_to_entry(In x, In correlation, const Penalty& penalty,
                                                  In norms, Index count);

/// How many columns whose coefficients are 0 should leave it.
[[nodiscard]] Index count_violators(In x, In correlation, const Penalty& penalty);

}  // namespace infimum::l1
