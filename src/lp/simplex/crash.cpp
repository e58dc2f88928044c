#include "lp/simplex/crash.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace infimum::lp {
namespace {

/// A pivot is at least this share of its column's largest entry.
constexpr double kPivotShare = 0.4;

/// Free columns, which belong in the basis, and then one-sided ones without a cost, which leave the
/// duals at zero. Short columns come first: they rule out the fewest rows.
std::vector<Index> candidates(const LinearProgram& lp) {
  std::vector<Index> columns;
  const auto is_bounded = [&](Index j) {
    return lp.col_lower[j] > -kInfinity || lp.col_upper[j] < kInfinity;
  };
  for (Index j = 0; j < lp.cols(); ++j) {
    const bool is_boxed = lp.col_upper[j] - lp.col_lower[j] < kInfinity;
    if (!is_bounded(j) || (!is_boxed && lp.cost[j] == 0)) columns.push_back(j);
  }
  const auto rank = [&](Index j) {
    return std::pair(is_bounded(j), lp.matrix.start[j + 1] - lp.matrix.start[j]);
  };
  std::stable_sort(columns.begin(), columns.end(),
                   [&](Index a, Index b) { return rank(a) < rank(b); });
  return columns;
}

}  // namespace

Basis crash_basis(const LinearProgram& lp) {
  const SparseMatrix& a = lp.matrix;
  Basis basis{std::vector(a.cols, BasisStatus::at_lower), std::vector(a.rows, BasisStatus::basic)};
  std::vector<bool> touched(a.rows);  // Pivoting on untouched rows only keeps the basis triangular.
  for (const Index j : candidates(lp)) {
    double largest = 0;
    double pivot = 0;
    Index row = -1;
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      const Index i = a.index[k];
      const double size = std::abs(a.value[k]);
      largest = std::max(largest, size);
      if (touched[i] || lp.row_lower[i] != lp.row_upper[i] || size <= pivot) continue;
      pivot = size;
      row = i;
    }
    if (pivot <= kPivotShare * largest) continue;
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) touched[a.index[k]] = true;
    basis.cols[j] = BasisStatus::basic;
    basis.rows[row] = BasisStatus::at_lower;
  }
  return basis;
}

}  // namespace infimum::lp
