#pragma once

#include <vector>

#include "infimum/sparse_matrix.hpp"

namespace infimum::lp {

/// The user's tolerance in the units of a scaled model, where it may be far below the engine's.
struct UserTolerance {
  std::vector<double> units;  ///< By variable: the user's value over the scaled one, in magnitude.
  double primal = 0;
  double objective = 0;  ///< Scaled.

  [[nodiscard]] double of_value(Index v) const { return primal / units[v]; }
  [[nodiscard]] double of_reduced_cost(Index v) const { return objective * units[v]; }
};

}  // namespace infimum::lp
