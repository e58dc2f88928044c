#include "infimum/sparse_matrix.hpp"

#include <algorithm>
#include <numeric>

namespace infimum {

bool has_valid_indices(const SparseMatrix& m) {
  return m.rows >= 0 && m.cols >= 0 && std::ssize(m.start) == std::int64_t{m.cols} + 1 &&
         m.start.front() == 0 && std::ranges::is_sorted(m.start) &&
         std::ssize(m.index) == m.nonzeros() && std::ssize(m.value) == m.nonzeros() &&
         std::ranges::all_of(m.index, [&m](Index row) { return row >= 0 && row < m.rows; });
}

SparseMatrix transpose(const SparseMatrix& matrix) {
  SparseMatrix result;
  result.rows = matrix.cols;
  result.cols = matrix.rows;
  result.index.resize(matrix.nonzeros());
  result.value.resize(matrix.nonzeros());
  // Counted two places ahead, start[i + 1] is the cursor of row i and ends as its end.
  result.start.assign(static_cast<std::size_t>(matrix.rows) + 2, 0);
  for (Index k = 0; k < matrix.nonzeros(); ++k) ++result.start[matrix.index[k] + 2];
  std::partial_sum(result.start.begin(), result.start.end(), result.start.begin());
  for (Index j = 0; j < matrix.cols; ++j) {
    for (Index k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      const Index slot = result.start[matrix.index[k] + 1]++;
      result.index[slot] = j;
      result.value[slot] = matrix.value[k];
    }
  }
  result.start.pop_back();
  return result;
}

}  // namespace infimum
