// Sparse matrices that are built and used row by row.
#pragma once

#include <span>
#include <vector>

#include "infimum/sparse_matrix.hpp"

namespace infimum::linalg {

struct SparseRow {
  std::vector<Index> index;
  std::vector<double> value;

  [[nodiscard]] Index size() const { return static_cast<Index>(index.size()); }
  void add(Index place, double number) {
    index.push_back(place);
    value.push_back(number);
  }
};

/// The part of `rows` in `count` columns from `first` on. Throws InputError past 2³¹ entries.
[[nodiscard]] SparseMatrix matrix_of(std::span<const SparseRow> rows, Index first, Index count);

/// Appends each row of `matrix`, in order of columns and with `shift` added to them, to one of
/// `rows`.
void append_rows(const SparseMatrix& matrix, Index shift, std::span<SparseRow> rows);

}  // namespace infimum::linalg
