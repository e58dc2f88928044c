#pragma once

#include "infimum/sparse_matrix.hpp"

namespace infimum {

[[nodiscard]] inline double dot_column(const SparseMatrix& a, Index col, const double* x) {
  double sum = 0;
  for (Index k = a.start[col]; k < a.start[col + 1]; ++k) sum += a.value[k] * x[a.index[k]];
  return sum;
}

}  // namespace infimum
