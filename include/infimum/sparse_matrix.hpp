#pragma once

#include <cstdint>
#include <vector>

namespace infimum {

/// Counts rows, columns and nonzeros.
using Index = std::int32_t;

/// Compressed sparse columns: column j holds entries start[j] to start[j + 1] - 1.
/// The rows of a column may come in any order, but none twice.
struct SparseMatrix {
  Index rows = 0;
  Index cols = 0;
  std::vector<Index> start{0};
  std::vector<Index> index;
  std::vector<double> value;

  [[nodiscard]] Index nonzeros() const { return start.back(); }
  /// The number of entries in a column.
  [[nodiscard]] Index length(Index col) const { return start[col + 1] - start[col]; }
  bool operator==(const SparseMatrix&) const = default;
};

/// Whether the arrays fit the shape and each other.
[[nodiscard]] bool has_valid_indices(const SparseMatrix& matrix);

/// The transpose, with the rows of each column in increasing order.
[[nodiscard]] SparseMatrix transpose(const SparseMatrix& matrix);

}  // namespace infimum
