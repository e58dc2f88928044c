#include "formats/array/csv_numbers.hpp"

#include <fmt/core.h>

namespace infimum::formats {

CsvNumbers::CsvNumbers(const LineReader& lines, const ArraySource& source, CsvColumns columns,
                       std::vector<std::string> header)
    : lines_(lines),
      source_(source),
      columns_(std::move(columns)),
      header_(std::move(header)),
      holds_booleans_(columns_.used.back() + 1),
      real_(source.options.memory_limit) {}

void CsvNumbers::fail(std::size_t column, const std::string& cause) const {
  const bool is_named = !header_.empty() && !header_[column].empty();
  lines_.fail(fmt::format("column {}: {}{}", column + 1, cause,
                          is_named ? "; the column is " + quote(header_[column]) : ""));
}

std::complex<double> CsvNumbers::number_in(std::string_view text, std::size_t column) {
  const double plain = parse_cell(text);
  if (std::isfinite(plain) && holds_booleans_[column] == 0) return plain;
  if (const std::optional<bool> flag = parse_boolean(text); flag || std::isfinite(plain)) {
    if (rows_ == 0) holds_booleans_[column] = 1;
    // Such a mix may be a header that reads True.
    if (!flag || holds_booleans_[column] == 0) {
      fail(column, quote(text) + " mixes numbers with True and False in one column");
    }
    return *flag ? 1 : 0;
  }
  const bool may_be_complex =
      source_.numbers == Numbers::real_or_complex && column != columns_.response;
  if (const auto value = parse_complex(text); value && may_be_complex) {
    if (imaginary_) return *value;
    imaginary_.emplace(source_.options.memory_limit);
    for (std::size_t k = 0; k < count_ + row_.size(); ++k) imaginary_->append(0);
    return *value;
  }
  fail(column,
       text.empty() ? "the number is missing" : fmt::format("{} {}", quote(text), fault_of(text)));
}

void CsvNumbers::add_row(std::span<const Cell> cells) {
  row_.clear();
  for (const std::size_t column : columns_.used) {
    if (column >= cells.size()) break;
    const std::complex<double> value = number_in(cells[column].text, column);
    (column == columns_.response ? response_ : row_).push_back(value.real());
    if (imaginary_ && column != columns_.response) imaginary_->append(value.imag());
  }
  real_.append(std::as_bytes(std::span(row_)));
  count_ += row_.size();
  if (++rows_ > kMaxCount) lines_.fail(fmt::format("more than {} rows", kMaxCount));
}

Table CsvNumbers::finish() {
  const DenseArray shape{.rows = static_cast<Index>(rows_),
                         .cols = static_cast<Index>(row_.size())};
  Table table{.real = real_.finish(shape), .response = std::move(response_)};
  if (imaginary_) table.imaginary = imaginary_->finish(shape);
  for (const std::size_t column : columns_.used) {
    if (!header_.empty() && column != columns_.response)
      table.column_names.push_back(header_[column]);
  }
  return table;
}

}  // namespace infimum::formats
