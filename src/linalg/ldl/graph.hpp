#pragma once

#include <span>
#include <vector>

#include "infimum/sparse_matrix.hpp"

namespace infimum::linalg {

/// The pattern of a symmetric matrix: both triangles, without the diagonal.
struct Graph {
  std::vector<Index> start{0};
  std::vector<Index> index;

  [[nodiscard]] Index nodes() const { return static_cast<Index>(start.size()) - 1; }
  [[nodiscard]] Index degree(Index v) const { return start[v + 1] - start[v]; }
  [[nodiscard]] std::span<const Index> neighbours(Index v) const {
    return {index.data() + start[v], index.data() + start[v + 1]};
  }
  /// Ends the node whose neighbours have been appended to `index`.
  void close_node() { start.push_back(static_cast<Index>(index.size())); }
};

/// The permutation that undoes `order`.
[[nodiscard]] inline std::vector<Index> inverse_of(std::span<const Index> order) {
  std::vector<Index> position(order.size());
  for (Index k = 0; k < std::ssize(order); ++k) position[order[k]] = k;
  return position;
}

}  // namespace infimum::linalg
