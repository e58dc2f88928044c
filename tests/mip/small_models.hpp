#pragma once

#include <cstdint>
#include <vector>

#include "infimum/infimum.hpp"

namespace infimum::testing {

/// A small integer model with its answer, from trying every setting of the integers and solving for
/// the other columns in rational arithmetic.
struct SolvedModel {
  LinearProgram lp;
  Status status = Status::infeasible;
  double objective = 0;
  std::vector<double> x;
};

/// It may have equalities, ranges, knapsacks, cliques, big-M rows, general integers,
/// semi-continuous columns, ordered sets, indicators and identical units.
[[nodiscard]] SolvedModel small_integer_model(std::uint32_t seed);
/// Splits items into two parts that are as even as can be, in several measures. Its tree is large.
[[nodiscard]] SolvedModel market_split(std::uint32_t seed);

}  // namespace infimum::testing
