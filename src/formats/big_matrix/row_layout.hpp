#pragma once

#include <cstdint>

#include "formats/io/line_reader.hpp"

namespace infimum::formats {

/// Tells rows that are wrapped over lines from rows that are ragged. If the first line holds one
/// row, all must. Otherwise all lines but the last must be equally long, or none may run from one
/// row into the next. Every failure names a line of `lines`.
class RowLayout {
 public:
  RowLayout(std::int64_t rows, std::int64_t cols, const LineReader& lines)
      : rows_(rows), cols_(cols), lines_(lines) {}

  /// Takes the present line, which has `count` > 0 entries.
  void add_line(std::int64_t count);
  /// At the end of the file.
  void finish() const;

 private:
  [[noreturn]] void fail_surplus() const;
  [[noreturn]] void fail_ragged(std::int64_t line, std::int64_t count) const;

  std::int64_t rows_;
  std::int64_t cols_;
  const LineReader& lines_;
  std::int64_t entries_ = 0;
  std::int64_t line_count_ = 0;
  std::int64_t first_line_ = 0;
  std::int64_t first_count_ = 0;
  std::int64_t last_count_ = 0;
  bool is_even_ = true;
  bool keeps_rows_apart_ = true;
};

}  // namespace infimum::formats
