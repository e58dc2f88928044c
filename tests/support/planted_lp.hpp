#pragma once

#include <cstdint>

#include "infimum/linear_program.hpp"

namespace infimum::testing {

struct PlantedLp {
  LinearProgram lp;
  double objective;
};

/// A degenerate LP built around a point and duals that meet the optimality conditions, so that its
/// optimum is known without a solver.
[[nodiscard]] PlantedLp planted_lp(std::uint32_t seed, Index rows, Index cols, Index per_column);

/// The same problem in other units: each row and column is scaled by up to 2^`spread` either way.
[[nodiscard]] LinearProgram in_other_units(LinearProgram lp, std::uint32_t seed, int spread);

}  // namespace infimum::testing
