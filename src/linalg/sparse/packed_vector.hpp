#pragma once

#include <algorithm>
#include <vector>

#include "infimum/sparse_matrix.hpp"

namespace infimum::linalg {

/// A sparse vector as (index, value) pairs in any order. The arrays are storage: only the first
/// `count` entries mean anything, and kernels may write one entry past them.
struct PackedVector {
  std::vector<Index> index;
  std::vector<double> value;
  Index count = 0;

  void reserve(Index entries) {
    if (entries < std::ssize(index)) return;
    const std::size_t size = std::max(static_cast<std::size_t>(entries) + 1, 2 * index.size());
    index.resize(size);
    value.resize(size);
  }
  void clear() { count = 0; }
  void push(Index i, double v) {
    reserve(count + 1);
    index[count] = i;
    value[count++] = v;
  }
  void assign_unit(Index i) {
    clear();
    push(i, 1);
  }
  /// The entry at `i`, by linear search.
  [[nodiscard]] double at(Index i) const {
    const auto found = std::find(index.begin(), index.begin() + count, i) - index.begin();
    return found < count ? value[found] : 0.0;
  }
  [[nodiscard]] double squared_norm() const {
    double sum = 0;
    for (Index k = 0; k < count; ++k) sum += value[k] * value[k];
    return sum;
  }
};

#pragma pack(push, 4)
/// One nonzero in 12 bytes, so that a short list lies in one cache line.
struct Entry {
  double value;
  Index index;
};
#pragma pack(pop)

}  // namespace infimum::linalg
