#pragma once

#include <span>
#include <vector>

#include "linalg/dense/blas.hpp"
#include "linalg/dense/dense_matrix.hpp"
#include "parallel/task_pool.hpp"

namespace infimum::linalg {

/// LU factors of a largest regular part of a square matrix: columns that depend on earlier ones are
/// left out, with as many rows. It works in blocks, so a pool can share the work and stop it.
class DenseLu {
 public:
  DenseLu() = default;
  /// A pivot exceeds `least_pivot`, and rounding errors in its own column.
  DenseLu(DenseMatrix matrix, TaskPool& pool, double least_pivot = 0);

  [[nodiscard]] Index rank() const { return rank_; }
  /// The regular part has the first rank() of these rows and columns. Solves use this order.
  [[nodiscard]] const std::vector<Index>& row_order() const { return row_order_; }
  [[nodiscard]] const std::vector<Index>& col_order() const { return col_order_; }

  /// The first rank() columns: L below the diagonal, over all rows, and U on and above it.
  [[nodiscard]] DenseView factors() const { return matrix_.view().col_range(0, rank_); }

  void solve(std::span<double> x, Form form) const;
  void solve(const DenseView& columns) const;

 private:
  [[nodiscard]] DenseView regular_part() const;
  Index factor_next_panel(const DenseView& scratch, std::span<Index> swaps);
  void eliminate(std::span<const Index> swaps, TaskPool& pool);

  DenseMatrix matrix_;
  std::vector<Index> row_order_;
  std::vector<Index> col_order_;
  std::vector<double> least_pivot_;  ///< By original column.
  Index rank_ = 0;
  Index candidates_ = 0;  ///< Columns from here on are dependent.
};

}  // namespace infimum::linalg
