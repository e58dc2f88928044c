#include "formats/array/csv_ambiguities.hpp"

#include <fmt/core.h>

#include "formats/io/text.hpp"

namespace infimum::formats {
namespace {

bool is_whole(std::string_view text) {
  return text.find_first_not_of("+-0123456789") == kNone;
}

/// Whether two cells could be one number that a decimal comma or a thousands separator split.
bool may_be_one_number(std::span<const Cell> cells) {
  if (cells.size() != 2) return false;
  const std::string_view left = cells[0].text;
  const std::string_view right = cells[1].text;
  const std::size_t point = right.find('.');
  return left.data() + left.size() + 1 == right.data() && is_whole(left) && !right.empty() &&
         is_digit(right.front()) && (point == kNone || point == 3);
}

}  // namespace

bool counts_from_zero(std::span<const Cell> cells) {
  for (std::size_t k = 0; k < cells.size(); ++k) {
    if (cells[k].text != std::to_string(k)) return false;
  }
  return true;
}

bool IndexLabels::admits(std::string_view label) {
  const double value = parse_cell(label);
  has_fractions_ |= !std::isnan(value) && !is_whole(label);
  has_risen_ |= value > last_;
  has_fallen_ |= value < last_;
  last_ = value;
  return !label.empty() && !(has_fractions_ && has_risen_ && has_fallen_);
}

void CsvAmbiguities::watch(std::span<const Cell> row, std::span<const std::size_t> used) {
  for (const std::size_t column : used) watch_marks(row[column].text, column + 1);
  const std::span<const Cell> cells = row.subspan(used.front(), used.back() + 1 - used.front());
  if (rows_ == 0) {
    first_line_ = lines_.number();
    width_ = cells.size();
    first_number_ = parse_number(cells[0].text);
    first_row_counts_ = counts_from_zero(cells);
  }
  first_column_counts_ = first_column_counts_ && is_whole(cells[0].text) &&
                         parse_number(cells[0].text) == first_number_ + static_cast<double>(rows_);
  rows_may_be_numbers_ = rows_may_be_numbers_ && separator_ == ',' && may_be_one_number(cells);
  if (rows_may_be_numbers_) {
    const std::string_view right = cells[1].text;
    seen_leading_zero_ |= right.size() > 1 && right[0] == '0' && is_digit(right[1]);
  }
  ++rows_;
}

void CsvAmbiguities::watch_marks(std::string_view text, std::size_t column) {
  const auto* found =
      std::find_if(text.begin(), text.end(), [](char c) { return c == '.' || c == ','; });
  if (found == text.end()) return;
  Mark& mark = *found == '.' ? point_ : comma_;
  if (mark.is_decimal) return;
  if (const Mark& other = *found == '.' ? comma_ : point_; other.line != 0) {
    lines_.fail(
        fmt::format("column {}: {} and {} on line {} mix points and commas; use one decimal "
                    "mark and no thousands separators",
                    column, quote(text), quote(other.example), other.line));
  }
  if (mark.line == 0) mark = {lines_.number(), std::string(text)};
  mark.is_decimal = !starts_like_thousands(text);
}

void CsvAmbiguities::settle_mark(const Mark& mark, bool is_usual) {
  if (mark.line == 0 || mark.is_decimal) return;
  const std::string doubt =
      fmt::format("{} may have a decimal mark or a thousands separator", quote(mark.example));
  if (!is_usual) lines_.fail_at(mark.line, doubt + "; save with decimal points and no separators");
  lines_.warn_at(mark.line, doubt + "; it is read as a decimal mark");
}

void CsvAmbiguities::settle_split_numbers() {
  const std::string fix =
      "for one column with decimal commas add a first line sep=; and for two columns sep=,";
  if (seen_leading_zero_) {
    lines_.fail_at(first_line_, "each line looks like one number with a comma in it; " + fix);
  }
  lines_.warn_at(first_line_, "each line is read as two numbers, but could be one; " + fix);
}

void CsvAmbiguities::settle(bool has_names, bool has_labels, bool is_declared) {
  settle_mark(comma_, separator_ == ';');
  if (separator_ == ';') settle_mark(point_, true);
  if (rows_may_be_numbers_ && !has_names && !has_labels && !is_declared) settle_split_numbers();

  // A single column of whole numbers often starts with 0.
  const bool stands_out = width_ > 1 || point_.line != 0 || comma_.line != 0;
  if (first_row_counts_ && stands_out && rows_ > 1 && !has_names) {
    lines_.warn_at(first_line_,
                   "the first row counts from 0, as a header from pandas does, and is read as "
                   "numbers; if it is a header, save with header=False");
  }
  const bool starts_as_index = first_number_ == 0 || (first_number_ == 1 && has_names);
  if (first_column_counts_ && starts_as_index && rows_ > 2 && width_ > 1 && !has_labels) {
    lines_.warn_at(first_line_,
                   "the first column counts the rows, and is read as numbers; if it is an index, "
                   "remove it or leave its header cell empty");
  }
}

}  // namespace infimum::formats
