#include "lp/presolve/matrix.hpp"

namespace infimum::lp::presolve {

void Matrix::Lines::open(Index nonzeros) {
  // One list of the full size first, so that the pool allocates once.
  ids.reset(1);
  ids.open(0, nonzeros);
  const auto count = static_cast<Index>(sizes.size());
  ids.reset(count);
  for (Index line = 0; line < count; ++line) ids.open(line, sizes[line]);
}

Matrix::Matrix(const SparseMatrix& a) : nonzeros_(a.nonzeros()) {
  rows_.sizes.assign(a.rows, 0);
  cols_.sizes.resize(a.cols);
  for (Index k = 0; k < nonzeros_; ++k) ++rows_.sizes[a.index[k]];
  for (Index j = 0; j < a.cols; ++j) cols_.sizes[j] = a.start[j + 1] - a.start[j];
  rows_.open(nonzeros_);
  cols_.open(nonzeros_);
  entries_.reserve(2 * static_cast<std::size_t>(nonzeros_));
  for (Index j = 0; j < a.cols; ++j) {
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      entries_.push_back({a.index[k], j, a.value[k]});
      rows_.ids.push_in_room(a.index[k], k);
      cols_.ids.push_in_room(j, k);
    }
  }
}

const Entry* Matrix::find(Index i, Index j) const {
  for (const Entry& entry : rows_.ids.size(i) < cols_.ids.size(j) ? row(i) : col(j)) {
    if (entry.row == i && entry.col == j) return &entry;
  }
  return nullptr;
}

void Matrix::insert(Index i, Index j, double value) {
  const auto position = static_cast<Index>(entries_.size());
  entries_.push_back({i, j, value});
  tidy_row(i);
  tidy_col(j);
  rows_.ids.push(i, position);
  cols_.ids.push(j, position);
  ++rows_.sizes[i];
  ++cols_.sizes[j];
  ++nonzeros_;
}

void Matrix::sweep(Lines& lines, Index line) {
  const std::span<const Index> ids = lines.ids[line];
  lines.ids.clear(line);
  for (const Index position : ids) {
    if (entries_[position].value != 0) lines.ids.push_in_room(line, position);
  }
}

}  // namespace infimum::lp::presolve
