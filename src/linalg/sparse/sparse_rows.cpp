#include "linalg/sparse/sparse_rows.hpp"

#include <limits>

#include "infimum/error.hpp"

namespace infimum::linalg {

SparseMatrix matrix_of(std::span<const SparseRow> rows, Index first, Index count) {
  SparseMatrix transposed{.rows = count, .cols = static_cast<Index>(rows.size())};
  for (const SparseRow& row : rows) {
    for (Index k = 0; k < row.size(); ++k) {
      if (row.index[k] < first || row.index[k] - first >= count) continue;
      transposed.index.push_back(row.index[k] - first);
      transposed.value.push_back(row.value[k]);
    }
    if (transposed.index.size() > std::numeric_limits<Index>::max()) {
      throw InputError("a matrix has more than 2147483647 entries");
    }
    transposed.start.push_back(static_cast<Index>(transposed.index.size()));
  }
  return transpose(transposed);
}

void append_rows(const SparseMatrix& matrix, Index shift, std::span<SparseRow> rows) {
  for (Index col = 0; col < matrix.cols; ++col) {
    for (Index k = matrix.start[col]; k < matrix.start[col + 1]; ++k) {
      rows[matrix.index[k]].add(shift + col, matrix.value[k]);
    }
  }
}

}  // namespace infimum::linalg
