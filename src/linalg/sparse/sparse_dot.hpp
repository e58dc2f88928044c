#pragma once

#include <span>
#include <vector>

#include "infimum/sparse_matrix.hpp"

namespace infimum {

[[nodiscard]] inline double dot_column(const SparseMatrix& a, Index col, const double* x) {
  double sum = 0;
  for (Index k = a.start[col]; k < a.start[col + 1]; ++k) sum += a.value[k] * x[a.index[k]];
  return sum;
}

/// A x.
[[nodiscard]] inline std::vector<double> times(const SparseMatrix& a, std::span<const double> x) {
  std::vector<double> product(a.rows);
  for (Index j = 0; j < a.cols; ++j) {
    if (x[j] == 0) continue;
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) product[a.index[k]] += a.value[k] * x[j];
  }
  return product;
}

}  // namespace infimum
