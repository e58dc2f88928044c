#pragma once

#include <string>

#include "sim/row_model.hpp"

namespace infimum::sim {

struct Rescaled {
  RowModel model;
  /// Why the bound cannot be met, in which case the model is as it was given. Empty if it is met.
  std::string obstacle;
};

/// The same function with ‖A‖∞ ≤ κ. As φ(sz) = sφ(z) for the ReLUs, the states of layer l may be
/// scaled by sₗ = min(1, κ / maxᵢ Σⱼ |Aᵢⱼ| / sⱼ). Sigmoid and tanh states must meet the bound as
/// they are. Throws InputError unless each state depends on earlier layers only.
[[nodiscard]] Rescaled rescaled(const RowModel& network, std::span<const Range> layers,
                                double kappa);

}  // namespace infimum::sim
