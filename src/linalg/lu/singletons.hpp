#pragma once

#include <span>
#include <vector>

#include "infimum/sparse_matrix.hpp"

namespace infimum::linalg {

/// Finds the pivots of a basis that need no arithmetic: unit columns, then column singletons, then
/// row singletons. What is left is the nucleus. Most simplex bases are almost all singletons.
class Singletons {
 public:
  struct Pivot {
    Index row;
    Index position;  ///< In the basis.
    double value;
  };

  /// Variable v of `basis` is column v of `a`, or the unit column v - a.cols.
  void find(const SparseMatrix& a, std::span<const Index> basis);

  [[nodiscard]] const std::vector<Pivot>& pivots() const { return pivots_; }
  [[nodiscard]] Index unit_columns() const { return unit_columns_; }
  /// The pivots before this one have nothing below them; the rest have nothing to their right.
  [[nodiscard]] Index first_row_singleton() const { return first_row_singleton_; }
  [[nodiscard]] bool row_is_left(Index row) const { return row_count_[row] >= 0; }
  [[nodiscard]] bool position_is_left(Index position) const { return col_count_[position] >= 0; }

 private:
  void take_unit_columns(const SparseMatrix& a, std::span<const Index> basis);
  void index_rows(const SparseMatrix& a, std::span<const Index> basis);
  void take_column_singletons(const SparseMatrix& a, std::span<const Index> basis);
  void take_row_singletons(const SparseMatrix& a, std::span<const Index> basis);
  bool take(Pivot pivot);

  std::vector<Pivot> pivots_;
  Index unit_columns_ = 0;
  Index first_row_singleton_ = 0;
  std::vector<Index> row_count_;  ///< Entries left; negative once pivoted.
  std::vector<Index> col_count_;
  std::vector<Index> row_start_;
  std::vector<Index> row_positions_;
  std::vector<Index> queue_;
};

}  // namespace infimum::linalg
