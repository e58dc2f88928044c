// The cells of one line of CSV or TSV, and what they hold.
#pragma once

#include <complex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace infimum::formats {

/// As a separator, any run of spaces and tabs.
inline constexpr char kBlanks = ' ';

struct Cell {
  std::string_view text;  ///< Without the quotes and blanks around it.
  bool quoted = false;
};

/// `bad_number` is meant as a number but cannot be used, so it is never taken for a name.
enum class CellKind { empty, number, bad_number, text };

/// `line` without a # comment. A spreadsheet's error value, such as #N/A, starts none.
[[nodiscard]] std::string_view without_comment(std::string_view line);

/// Splits `line`, and drops the empty cells at its end. False if a quote is left open.
bool split_cells(std::string_view line, char separator, std::vector<Cell>& cells);

/// A number with a decimal point or a decimal comma. NaN if it is none.
[[nodiscard]] double parse_cell(std::string_view text);

/// True or False, in any case.
[[nodiscard]] std::optional<bool> parse_boolean(std::string_view text);

/// A finite number with an imaginary part: (1+2j), 1 - 2i or 2j.
[[nodiscard]] std::optional<std::complex<double>> parse_complex(std::string_view text);

/// The text of a header's cell, in which a doubled quote is one.
[[nodiscard]] std::string name_in(const Cell& cell);

[[nodiscard]] CellKind kind_of(std::string_view text);

/// Why `text` is no finite number, to follow it in a message.
[[nodiscard]] std::string_view fault_of(std::string_view text);

/// Whether the first mark in `text` stands where a thousands separator could: 1,234 or 12.500.
[[nodiscard]] bool starts_like_thousands(std::string_view text);

}  // namespace infimum::formats
