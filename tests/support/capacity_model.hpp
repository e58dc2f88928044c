#pragma once

#include "infimum/linear_program.hpp"

namespace infimum::testing {

/// Capacities of plants and a store, which appear in every hour, and their dispatch.
[[nodiscard]] LinearProgram capacity_model(Index hours, double most_capacity = kInfinity);

}  // namespace infimum::testing
