#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <string_view>

#include "formats/array/csv_cells.hpp"
#include "formats/io/line_reader.hpp"

namespace infimum::formats {

/// Watches the numbers of a table for a second reading, and speaks up where the file never rules
/// it out: a mark that may group thousands, a comma that may be decimal, a header or an index.
class CsvAmbiguities {
 public:
  CsvAmbiguities(LineReader& lines, char separator) : lines_(lines), separator_(separator) {}

  /// `row` is the current line, whose cells in the `used` columns are numbers.
  void watch(std::span<const Cell> row, std::span<const std::size_t> used);
  /// `has_names`: a header names each column. `is_declared`: a sep= line gave the separator.
  void settle(bool has_names, bool has_labels, bool is_declared);

 private:
  struct Mark {
    std::int64_t line = 0;  ///< Where it was first seen; 0 if never.
    std::string example;
    bool is_decimal = false;  ///< Some number has it where no thousands separator can stand.
  };

  void watch_marks(std::string_view text, std::size_t column);
  void settle_mark(const Mark& mark, bool is_usual);
  void settle_split_numbers();

  LineReader& lines_;
  char separator_;
  Mark point_;
  Mark comma_;
  std::int64_t rows_ = 0;
  std::int64_t first_line_ = 0;
  std::size_t width_ = 0;
  double first_number_ = 0;
  bool first_row_counts_ = false;
  bool first_column_counts_ = true;
  bool rows_may_be_numbers_ = true;  ///< Each row, such as 1,5, could be one number.
  bool seen_leading_zero_ = false;   ///< As in 1,05.
};

/// Tells an index from a column of data, under an empty cell that may only be a missing number.
class IndexLabels {
 public:
  /// Whether the labels so far are all text or whole numbers, or are numbers in order.
  [[nodiscard]] bool admits(std::string_view label);

 private:
  double last_ = std::numeric_limits<double>::quiet_NaN();
  bool has_fractions_ = false;
  bool has_risen_ = false;
  bool has_fallen_ = false;
};

/// Whether the cells read 0, 1, 2 and so on, which is how pandas names columns.
[[nodiscard]] bool counts_from_zero(std::span<const Cell> cells);

}  // namespace infimum::formats
