// Reliability branching (Achterberg, Koch and Martin, 2005): pseudocosts choose the column, and
// strong branching stands in for those that have been observed too seldom.
#pragma once

#include "mip/search/worker.hpp"

namespace infimum::mip {

struct Branching {
  Index col = -1;
  double value = 0;  ///< The children have col <= floor(value) and col >= floor(value) + 1.
  double down_bound = -kInfinity;
  double up_bound = -kInfinity;
  /// In place of a column: the children of some could be pruned, so these hold at the node.
  std::vector<Literal> deductions;
};

/// For a relaxation at its optimum `x`, which it keeps. Strong branching spends about `most_work`.
[[nodiscard]] Branching choose_branching(Worker& worker, const std::vector<double>& x,
                                         const std::vector<Index>& fractional,
                                         std::int64_t most_iterations, double most_work);
/// For a node that is still open although no column is fractional. No column if all are fixed.
[[nodiscard]] Branching split_any(const Worker& worker, const std::vector<double>& x);

}  // namespace infimum::mip
