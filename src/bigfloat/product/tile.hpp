#pragma once

#include <cmath>
#include <cstdint>

#include "base/range.hpp"

namespace infimum::bigfloat {

/// A rectangle of a product, or the lower triangle of a square on a symmetric product's diagonal.
/// Its entries are numbered row by row.
struct Tile {
  LongRange rows;
  LongRange cols;
  bool is_triangle = false;

  /// The number of the first entry of a row, both counted from the tile's corner.
  [[nodiscard]] std::int64_t row_start(std::int64_t row) const {
    return is_triangle ? row * (row + 1) / 2 : row * cols.size;
  }
  [[nodiscard]] std::int64_t row_size(std::int64_t row) const {
    return is_triangle ? row + 1 : cols.size;
  }
  [[nodiscard]] std::int64_t size() const { return row_start(rows.size); }

  /// Calls visit(row, col), as in the whole product, for these of the tile's entries.
  template <class Visitor>
  void for_entries(LongRange entries, Visitor visit) const {
    if (entries.size == 0) return;
    std::int64_t row = is_triangle ? static_cast<std::int64_t>(std::sqrt(2 * entries.first))
                                   : entries.first / cols.size;
    while (row_start(row) > entries.first) --row;
    std::int64_t col = entries.first - row_start(row);
    for (std::int64_t k = 0; k < entries.size; ++k) {
      visit(rows.first + row, cols.first + col);
      if (++col < row_size(row)) continue;
      ++row;
      col = 0;
    }
  }

  /// Calls visit(Tile) for each block of a cut into these many even bands each way. A triangle
  /// needs equal counts, and gives only blocks on and below its diagonal.
  template <class Visitor>
  void for_blocks(std::int64_t row_bands, std::int64_t col_bands, Visitor visit) const {
    row_bands = std::min(row_bands, rows.size);
    col_bands = std::min(col_bands, cols.size);
    for (std::int64_t i = 0; i < row_bands; ++i) {
      for (std::int64_t j = 0; j < (is_triangle ? i + 1 : col_bands); ++j) {
        visit(Tile{rows.part(i, row_bands), cols.part(j, col_bands), is_triangle && i == j});
      }
    }
  }
};

}  // namespace infimum::bigfloat
