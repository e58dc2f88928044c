// What eliminating the nodes of a graph in some order will cost, found in nearly linear time (Liu,
// 1990; Gilbert, Ng and Peyton, 1994).
#pragma once

#include "linalg/ldl/graph.hpp"

namespace infimum::linalg {

/// Steps are numbered in a postorder of the elimination tree.
struct Elimination {
  std::vector<Index> order;   ///< The node of each step.
  std::vector<Index> parent;  ///< -1 for a root.
  std::vector<Index> below;   ///< The entries of L under the diagonal.
  double entries = 0;
  double flops = 0;

  /// About the nanoseconds of one factorisation and ten sweeps over its result.
  [[nodiscard]] double cost() const { return flops / 25 + 10 * entries; }
};

[[nodiscard]] Elimination eliminate(const Graph& graph, std::span<const Index> order);

/// The nodes of a forest whose parents follow their children, with every subtree in one piece and
/// the child with the most descendants first.
[[nodiscard]] std::vector<Index> postorder(std::span<const Index> parent);

}  // namespace infimum::linalg
