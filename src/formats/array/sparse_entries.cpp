#include "formats/array/sparse_entries.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

namespace infimum::formats {
namespace {

using Entry = SparseEntries::Entry;

/// The matrix with sorted rows in each column, in which entries at one place are summed.
SparseMatrix compress(std::vector<Entry> entries, Index rows, Index cols) {
  SparseMatrix by_rows{.rows = cols, .cols = rows};
  by_rows.start.assign(static_cast<std::size_t>(rows) + 1, 0);
  for (const Entry& entry : entries) ++by_rows.start[entry.row];
  std::partial_sum(by_rows.start.begin(), by_rows.start.end(), by_rows.start.begin());
  by_rows.index.resize(entries.size());
  by_rows.value.resize(entries.size());
  for (; !entries.empty(); entries.pop_back()) {
    const Index slot = --by_rows.start[entries.back().row];
    by_rows.index[slot] = entries.back().col;
    by_rows.value[slot] = entries.back().value;
  }
  entries.shrink_to_fit();

  SparseMatrix matrix = transpose(by_rows);
  Index kept = 0;
  for (Index j = 0, k = 0; j < cols; ++j) {
    for (const Index first = kept; k < matrix.start[j + 1]; ++k) {
      if (kept > first && matrix.index[kept - 1] == matrix.index[k]) {
        matrix.value[kept - 1] += matrix.value[k];
      } else {
        matrix.index[kept] = matrix.index[k];
        matrix.value[kept++] = matrix.value[k];
      }
    }
    matrix.start[j + 1] = kept;
  }
  matrix.index.resize(kept);
  matrix.value.resize(kept);
  return matrix;
}

double element_at(const DenseArray& list, Index k) {
  double value = 0;
  list.read(k, {&value, 1});
  return value;
}

[[noreturn]] void fail_on_arrays(const ArraySource& source) {
  source.fail("the arrays of the sparse matrix do not fit its shape or each other");
}

/// Element k of `list`, which must be a whole number from `least` to `most`.
Index index_at(const DenseArray& list, Index k, Index least, Index most,
               const ArraySource& source) {
  if (k >= list.rows) fail_on_arrays(source);
  const double value = element_at(list, k);
  if (value < least || value > most || value != std::floor(value)) fail_on_arrays(source);
  return static_cast<Index>(value);
}

}  // namespace

void SparseEntries::add(Index row, Index col, std::complex<double> value) {
  constexpr std::size_t kEntriesPerPoll = 1U << 16U;
  if (real_.size() % kEntriesPerPoll == 0) source_.monitor.poll();
  if (real_.size() == kMaxCount) source_.fail(fmt::format("more than {} entries", kMaxCount));
  if (!std::isfinite(value.real()) || !std::isfinite(value.imag())) {
    source_.fail(fmt::format(
        "row {}, column {} is NaN or infinite, and every number must be finite", row + 1, col + 1));
  }
  real_.push_back({row, col, value.real()});
  if (is_complex_) imaginary_.push_back({row, col, value.imag()});
}

Matrix SparseEntries::finish_part(std::vector<Entry> entries, Index rows, Index cols) const {
  SparseMatrix matrix = compress(std::move(entries), rows, cols);
  for (const double sum : matrix.value) {
    if (!std::isfinite(sum)) source_.fail("repeated entries add up to infinity");
  }
  return std::make_shared<const SparseMatrix>(std::move(matrix));
}

Table SparseEntries::finish(Index rows, Index cols) {
  if (const std::size_t most = max_claim(real_.size());
      std::cmp_greater(std::max(rows, cols), most)) {
    source_.fail(fmt::format("a size of {} by {} is absurd for {} entries; the limit is {} each",
                             rows, cols, real_.size(), most));
  }
  Table table{finish_part(std::move(real_), rows, cols)};
  if (is_complex_) table.imaginary = finish_part(std::move(imaginary_), rows, cols);
  return table;
}

Table assemble(const SparseArrays& arrays, const ArraySource& source) {
  using Compressed = SparseArrays::Compressed;
  if (arrays.row.cols != 1 || arrays.col.cols != 1 || arrays.real.cols != 1) fail_on_arrays(source);
  const Index count = arrays.real.rows;
  SparseEntries entries(source, arrays.imaginary.has_value());
  const auto row_at = [&](Index k) { return index_at(arrays.row, k, 0, arrays.rows - 1, source); };
  const auto col_at = [&](Index k) { return index_at(arrays.col, k, 0, arrays.cols - 1, source); };
  const auto value_at = [&](Index k) {
    return std::complex(element_at(arrays.real, k),
                        arrays.imaginary ? element_at(*arrays.imaginary, k) : 0);
  };
  if (arrays.compressed == Compressed::neither) {
    if (arrays.row.rows != count || arrays.col.rows != count) fail_on_arrays(source);
    for (Index k = 0; k < count; ++k) entries.add(row_at(k), col_at(k), value_at(k));
    return entries.finish(arrays.rows, arrays.cols);
  }
  const bool by_rows = arrays.compressed == Compressed::rows;
  const DenseArray& start = by_rows ? arrays.row : arrays.col;
  if (start.rows - 1 != (by_rows ? arrays.rows : arrays.cols)) fail_on_arrays(source);
  // MATLAB may leave room after the last entry.
  for (Index line = 0, k = index_at(start, 0, 0, 0, source); line + 1 < start.rows; ++line) {
    for (const Index end = index_at(start, line + 1, k, count, source); k < end; ++k) {
      entries.add(by_rows ? line : row_at(k), by_rows ? col_at(k) : line, value_at(k));
    }
  }
  return entries.finish(arrays.rows, arrays.cols);
}

}  // namespace infimum::formats
