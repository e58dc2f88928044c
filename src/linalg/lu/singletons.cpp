#include "linalg/lu/singletons.hpp"

#include <cmath>

#include "linalg/lu/pivot_sequence.hpp"

namespace infimum::linalg {

void Singletons::find(const SparseMatrix& a, std::span<const Index> basis) {
  pivots_.clear();
  row_count_.assign(a.rows, 0);
  col_count_.assign(a.rows, 0);
  take_unit_columns(a, basis);
  unit_columns_ = static_cast<Index>(pivots_.size());
  index_rows(a, basis);
  take_column_singletons(a, basis);
  first_row_singleton_ = static_cast<Index>(pivots_.size());
  take_row_singletons(a, basis);
}

bool Singletons::take(Pivot pivot) {
  if (std::abs(pivot.value) < kLeastPivot) return false;
  pivots_.push_back(pivot);
  row_count_[pivot.row] = -1;
  col_count_[pivot.position] = -1;
  return true;
}

void Singletons::take_unit_columns(const SparseMatrix& a, std::span<const Index> basis) {
  for (Index p = 0; p < a.rows; ++p) {
    if (basis[p] >= a.cols) take({basis[p] - a.cols, p, 1});
  }
}

void Singletons::index_rows(const SparseMatrix& a, std::span<const Index> basis) {
  for (Index p = 0; p < a.rows; ++p) {
    if (!position_is_left(p)) continue;
    Index count = 0;
    for (Index k = a.start[basis[p]]; k < a.start[basis[p] + 1]; ++k) {
      const auto is_left = static_cast<Index>(row_is_left(a.index[k]));
      row_count_[a.index[k]] += is_left;
      count += is_left;
    }
    col_count_[p] = count;
  }
  // row_start_[i] starts at the end of row i, and falls to its start as the row fills.
  row_start_.resize(static_cast<std::size_t>(a.rows) + 1);
  Index total = 0;
  for (Index i = 0; i < a.rows; ++i) row_start_[i] = total += std::max(row_count_[i], 0);
  row_start_[a.rows] = total;
  row_positions_.resize(total);
  queue_.clear();
  for (Index p = 0; p < a.rows; ++p) {
    if (!position_is_left(p)) continue;
    for (Index k = a.start[basis[p]]; k < a.start[basis[p] + 1]; ++k) {
      if (row_is_left(a.index[k])) row_positions_[--row_start_[a.index[k]]] = p;
    }
    if (col_count_[p] == 1) queue_.push_back(p);
  }
}

void Singletons::take_column_singletons(const SparseMatrix& a, std::span<const Index> basis) {
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    const Index p = queue_[next];
    if (col_count_[p] != 1) continue;
    Index k = a.start[basis[p]];
    while (!row_is_left(a.index[k])) ++k;
    const Index row = a.index[k];
    if (!take({row, p, a.value[k]})) continue;
    for (Index e = row_start_[row]; e < row_start_[row + 1]; ++e) {
      if (--col_count_[row_positions_[e]] == 1) queue_.push_back(row_positions_[e]);
    }
  }
}

void Singletons::take_row_singletons(const SparseMatrix& a, std::span<const Index> basis) {
  queue_.clear();
  for (Index i = 0; i < a.rows; ++i) {
    if (row_count_[i] == 1) queue_.push_back(i);
  }
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    const Index row = queue_[next];
    if (row_count_[row] != 1) continue;
    Index e = row_start_[row];
    while (!position_is_left(row_positions_[e])) ++e;
    const Index p = row_positions_[e];
    const Index begin = a.start[basis[p]];
    Index at = begin;
    while (a.index[at] != row) ++at;
    if (!take({row, p, a.value[at]})) continue;
    for (Index k = begin; k < a.start[basis[p] + 1]; ++k) {
      if (--row_count_[a.index[k]] == 1) queue_.push_back(a.index[k]);
    }
  }
}

}  // namespace infimum::linalg
