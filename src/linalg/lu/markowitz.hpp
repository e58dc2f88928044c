// Sparse Gaussian elimination with Markowitz's rule and threshold pivoting (Suhl and Suhl, 1990).
#pragma once

#include <cstdint>
#include <vector>

#include "linalg/lu/count_buckets.hpp"
#include "linalg/lu/list_pool.hpp"
#include "linalg/lu/pivot_sequence.hpp"
#include "parallel/task_pool.hpp"

namespace infimum::linalg {

class Markowitz {
 public:
  /// Starts a matrix of the given order; then fill columns() and call eliminate().
  void reset(Index order);
  [[nodiscard]] ListPool<Entry>& columns() { return cols_; }

  /// A pivot is at least `threshold` times the largest entry of its column. A column that is left
  /// with no entry of `least_pivot` is dependent.
  void eliminate(double threshold, TaskPool& pool, PivotSequence& sequence,
                 double least_pivot = kLeastPivot);

 private:
  struct Choice {
    Index row = -1;
    Index col = -1;
    std::int64_t fill = INT64_MAX;
    double share = 0;  ///< Of the column's largest entry.
  };

  void index_rows();
  [[nodiscard]] Choice choose_pivot(double threshold);
  void search_column(Index col, double threshold, Choice& best);
  bool search_row(Index row, double threshold, Choice& best);
  double largest_in(Index col);
  void pivot_on(Index row, Index col, PivotSequence& sequence);
  void update_column(Index col, double factor, std::span<const Entry> multipliers);
  double take_from_column(Index col, Index row);
  void take_from_row(Index row, Index col);
  void finish_dense(TaskPool& pool, PivotSequence& sequence);
  void list_remaining(const PivotSequence& sequence);

  Index order_ = 0;
  double least_pivot_ = kLeastPivot;
  std::int64_t nonzeros_ = 0;
  std::int64_t work_ = 0;
  ListPool<Entry> cols_;  ///< The active submatrix.
  ListPool<Index> rows_;  ///< Its pattern by rows.
  CountBuckets cols_by_count_;
  CountBuckets rows_by_count_;
  std::vector<double> largest_;     ///< Of each column; negative when out of date.
  std::vector<double> multiplier_;  ///< The pivot column by row, and 0 elsewhere.
  std::vector<std::int64_t> seen_;  ///< The last update that met each row.
  std::int64_t updates_ = 0;
  std::vector<Index> pivot_row_;
  std::vector<Index> remaining_rows_;
  std::vector<Index> remaining_cols_;
};

}  // namespace infimum::linalg
