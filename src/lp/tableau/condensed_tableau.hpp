// The matrix T with (basic variables) = T (nonbasic variables). It has no basic columns: a pivot
// exchanges the roles of one row and one column in place.
//
// With pivot p in row r and column q, the new T is the old one with that row and column set to
// zero, plus u vᵀ: u is the column with u_r = 1, and v is the row over -p with v_q = 1/p. A large
// tableau collects several such pairs as T = stored + U Vᵀ and applies them in one matrix product.
#pragma once

#include <span>

#include "linalg/dense/dense_kernels.hpp"
#include "linalg/dense/dense_matrix.hpp"
#include "lp/tableau/edge_weights.hpp"
#include "parallel/task_pool.hpp"

namespace infimum::lp::tableau {

class CondensedTableau {
 public:
  /// `delay` pivots are applied at once.
  CondensedTableau(Index rows, Index cols, Index delay, TaskPool& pool);

  /// The delay that is quickest for a size.
  [[nodiscard]] static Index best_delay(Index rows, Index cols);
  [[nodiscard]] static std::size_t bytes(Index rows, Index cols);

  /// Starts again with `cols` columns of zeros, which the caller fills before it calls weigh().
  [[nodiscard]] linalg::DenseView reset(Index cols);
  /// Finds the steepest-edge weights of rows or columns, and keeps them up to date from now on.
  void weigh(linalg::Lines lines);
  [[nodiscard]] EdgeWeights& weights() { return weights_; }

  /// Each is valid until the next call of the same function, or a pivot.
  std::span<const double> load_row(Index row);
  std::span<const double> load_column(Index col);
  /// Pivots where the row and the column that were last loaded cross.
  void pivot(Index row, Index col);
  /// The last column takes the place of `col`.
  void remove_column(Index col);

  /// y += Σ amounts[k] × column cols[k].
  void add_columns(std::span<double> y, std::span<const Index> cols,
                   std::span<const double> amounts) const;
  /// y += Σ amounts[i] × row i.
  void add_rows(std::span<double> y, std::span<const double> amounts) const;

 private:
  [[nodiscard]] linalg::DenseView pending_u() const { return u_.view().col_range(0, pending_); }
  [[nodiscard]] linalg::DenseView pending_v() const {
    return v_.view().row_range(0, stored_.cols).col_range(0, pending_);
  }
  [[nodiscard]] std::span<double> next_u() const { return u_.view().column(pending_); }
  [[nodiscard]] std::span<double> next_v() const {
    return v_.view().column(pending_).first(stored_.cols);
  }
  void apply_pending();

  TaskPool& pool_;
  Index delay_;
  linalg::DenseMatrix storage_;
  linalg::DenseView stored_;
  linalg::DenseMatrix u_;
  linalg::DenseMatrix v_;
  Index pending_ = 0;
  Index pivots_since_sketch_ = 0;
  bool is_blank_ = true;
  linalg::Lines weighed_ = linalg::Lines::rows;
  EdgeWeights weights_;
};

}  // namespace infimum::lp::tableau
