#pragma once

#include <cstddef>

#include "base/range.hpp"
#include "bigfloat/dense/real.hpp"

namespace infimum::bigfloat {

/// Entries of a BigMatrix, which must outlive the view. A view does not guard against writing:
/// functions say which of their arguments they change.
struct View {
  View() = default;
  View(const BigMatrix& matrix)
      : data(const_cast<Limb*>(matrix.words(0, 0))),
        rows(matrix.rows()),
        cols(matrix.cols()),
        precision(matrix.precision()),
        col_step(BigMatrix::words_per_entry(precision)),
        row_step(col_step * cols) {}

  [[nodiscard]] Limb* at(Index row, Index col) const {
    return data + row * row_step + col * col_step;
  }
  [[nodiscard]] Entry entry(Index row, Index col) const {
    return {at(row, col), limbs_for(precision)};
  }
  [[nodiscard]] MpfrView operator()(Index row, Index col) const {
    return {at(row, col), precision};
  }
  [[nodiscard]] Real real(Index row, Index col) const {
    return {(*this)(row, col).get(), precision};
  }
  void set(Index row, Index col, const Real& value) const {
    assign(at(row, col), precision, [&](mpfr_ptr out) { mpfr_set(out, value.get(), MPFR_RNDN); });
  }
  void copy_entry(Index row, Index col, const Limb* source) const {
    std::copy_n(source, BigMatrix::words_per_entry(precision), at(row, col));
  }

  [[nodiscard]] View block(Index row, Index col, Index height, Index width) const {
    View part = *this;
    if (height > 0 && width > 0) part.data = at(row, col);
    part.rows = height;
    part.cols = width;
    return part;
  }
  [[nodiscard]] View row_range(Index first, Index count) const {
    return block(first, 0, count, cols);
  }
  [[nodiscard]] View col_range(Index first, Index count) const {
    return block(0, first, rows, count);
  }
  [[nodiscard]] View row_range(Range range) const { return row_range(range.first, range.size); }
  [[nodiscard]] View col_range(Range range) const { return col_range(range.first, range.size); }
  [[nodiscard]] View transposed() const {
    View other = *this;
    std::swap(other.rows, other.cols);
    std::swap(other.row_step, other.col_step);
    return other;
  }
  [[nodiscard]] View upside_down() const {
    View other = *this;
    if (rows > 0 && cols > 0) other.data = at(rows - 1, 0);
    other.row_step = -row_step;
    return other;
  }
  /// As a column.
  [[nodiscard]] View diagonal() const {
    View other = col_range(0, 1);
    other.row_step += col_step;
    return other;
  }

  Limb* data = nullptr;
  Index rows = 0;
  Index cols = 0;
  int precision = kLimbBits;
  std::ptrdiff_t col_step = 0;
  std::ptrdiff_t row_step = 0;
};

}  // namespace infimum::bigfloat
