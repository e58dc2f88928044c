// The check's products with the matrix, as exact sums.
#pragma once

#include "infimum/sparse_matrix.hpp"
#include "lp/check/sum.hpp"

namespace infimum::lp {

struct SumKernels {
  /// by_row[i] += Σ a[i, j] x[j].
  void (*add_product)(const SparseMatrix& a, const double* x, Sum* by_row);
  /// start - Σ a[i, col] y[i].
  Sum (*less_column)(double start, const SparseMatrix& a, Index col, const double* y);
};

/// Every processor gets the same bits.
[[nodiscard]] SumKernels sum_kernels();

}  // namespace infimum::lp
