#include "infimum/sparse_matrix.hpp"

#include <numeric>

namespace infimum {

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
