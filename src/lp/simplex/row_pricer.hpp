#pragma once

#include <span>
#include <vector>

#include "linalg/sparse/packed_vector.hpp"
#include "lp/simplex/move.hpp"
#include "lp/simplex/tableau_row.hpp"

namespace infimum::lp {

/// Multiplies a sparse row vector by the columns of [A I] that can move. It holds A by rows, each
/// with the movable columns first, so the work is that of the entries which matter.
class RowPricer {
 public:
  explicit RowPricer(const SparseMatrix& a) : a_(a) {}

  void rebuild(std::span<const Move> moves);
  /// Tells it that a variable's move changed from `none`, or to `none`.
  void include(Index variable);
  void exclude(Index variable);

  /// result = multipliersᵀ [A I], by variable.
  void price(const linalg::PackedVector& multipliers, std::span<const Move> moves,
             TableauRow& result);

  /// The entries that price() has visited so far.
  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  struct Row {
    Index begin;
    Index movable_end;
  };

  void swap_into(Index entry, Index place);
  void accumulate_sparse(const linalg::PackedVector& multipliers, TableauRow& result);
  void accumulate_dense(const linalg::PackedVector& multipliers, TableauRow& result);

  const SparseMatrix& a_;
  std::int64_t work_ = 0;
  std::vector<Row> rows_;
  std::vector<linalg::Entry> entries_;
  std::vector<Index> place_of_entry_;  ///< From an entry of `a_` to its place in `entries_`.
  std::vector<Index> entry_at_place_;
};

}  // namespace infimum::lp
