#pragma once

#include "sim/row_model.hpp"

namespace infimum::sim {

/// The same function with ‖A‖∞ ≤ κ. As φ(sz) = sφ(z) for the ReLUs, the states of layer l may be
/// scaled by sₗ = min(1, κ / maxᵢ Σⱼ |Aᵢⱼ| / sⱼ). Throws InputError for a sigmoid or tanh network
/// that does not meet the bound as it is.
[[nodiscard]] RowModel rescaled(RowModel model, std::span<const Range> layers, double kappa);

}  // namespace infimum::sim
