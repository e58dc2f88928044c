#pragma once

#include <cstddef>

#include "formats/io/line_reader.hpp"

namespace infimum::formats {

/// How a table is written, as its first lines show.
struct CsvDialect {
  char separator = ',';
  bool is_declared = false;  ///< By a sep= line.
  /// The cells of a typical row of numbers, and whether the first is text. They tell a title that
  /// has a number in it from such a row.
  std::size_t width = 0;
  bool starts_with_text = false;
};

/// Looks ahead from the current line, which next() then gives again unless it is a sep= line.
[[nodiscard]] CsvDialect find_dialect(LineReader& lines);

}  // namespace infimum::formats
