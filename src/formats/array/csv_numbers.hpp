#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formats/array/array_store.hpp"
#include "formats/array/csv_columns.hpp"
#include "formats/io/line_reader.hpp"

namespace infimum::formats {

/// Turns the chosen cells of each row into the numbers of a Table.
class CsvNumbers {
 public:
  /// `header` has a name for each of the file's columns, or is empty.
  CsvNumbers(const LineReader& lines, const ArraySource& source, CsvColumns columns,
             std::vector<std::string> header);

  [[nodiscard]] std::span<const std::size_t> used() const { return columns_.used; }
  /// Takes the current line. The caller deals with one that is too short.
  void add_row(std::span<const Cell> cells);
  [[nodiscard]] Table finish();

 private:
  [[noreturn]] void fail(std::size_t column, const std::string& cause) const;
  [[nodiscard]] std::complex<double> number_in(std::string_view text, std::size_t column);

  const LineReader& lines_;
  const ArraySource& source_;
  CsvColumns columns_;
  std::vector<std::string> header_;
  std::vector<char> holds_booleans_;  ///< By the first row, for each of the file's columns.
  std::size_t rows_ = 0;
  std::size_t count_ = 0;  ///< Of the numbers in `real_`.
  std::vector<double> row_;
  ArrayStore real_;
  std::optional<ArrayStore> imaginary_;  ///< From the first complex number on.
  std::vector<double> response_;
};

}  // namespace infimum::formats
