#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "base/memory.hpp"
#include "infimum/sparse_matrix.hpp"

namespace infimum::linalg {

/// A column-major block of numbers that someone else owns.
struct DenseView {
  double* data = nullptr;
  Index rows = 0;
  Index cols = 0;
  Index stride = 1;  ///< From one column to the next.

  [[nodiscard]] double* start_of(Index col) const {
    return data + static_cast<std::ptrdiff_t>(col) * stride;
  }
  [[nodiscard]] double& operator()(Index row, Index col) const { return start_of(col)[row]; }
  [[nodiscard]] std::span<double> column(Index col) const {
    return {start_of(col), static_cast<std::size_t>(rows)};
  }
  /// At most `count` rows or columns, from `first` on.
  [[nodiscard]] DenseView row_range(Index first, Index count) const {
    return {data + first, std::min(count, rows - first), cols, stride};
  }
  [[nodiscard]] DenseView col_range(Index first, Index count) const {
    return {start_of(first), rows, std::min(count, cols - first), stride};
  }

  void fill(double value) const {
    for (Index j = 0; j < cols; ++j) std::ranges::fill(column(j), value);
  }
  void copy_from(const DenseView& source) const {
    for (Index j = 0; j < cols; ++j) std::ranges::copy(source.column(j), column(j).begin());
  }
};

/// The number of blocks of `size` that cover `count`.
[[nodiscard]] constexpr Index block_count(Index count, Index size) {
  return count / size + (count % size > 0 ? 1 : 0);
}

/// A zeroed matrix whose columns start on cache lines.
class DenseMatrix {
 public:
  DenseMatrix() = default;
  DenseMatrix(Index rows, Index cols)
      : storage_(bytes(rows, cols) / sizeof(double)),
        view_{storage_.data(), rows, cols, stride_for(rows)} {}

  [[nodiscard]] const DenseView& view() const { return view_; }

  [[nodiscard]] static std::size_t bytes(Index rows, Index cols) {
    return sizeof(double) * stride_for(rows) * static_cast<std::size_t>(cols);
  }

 private:
  /// An odd number of cache lines, so that a row spreads over all sets of the cache.
  static Index stride_for(Index rows) {
    constexpr Index kLine = kCacheLineBytes / sizeof(double);
    return (block_count(rows, kLine) | 1) * kLine;
  }

  AlignedArray storage_;
  DenseView view_;
};

}  // namespace infimum::linalg
