#include <fmt/core.h>

#include <cmath>
#include <cstdlib>
#include <utility>

#include "base/memory.hpp"
#include "formats/array/csv_cells.hpp"
#include "formats/big_matrix/decimal_batch.hpp"
#include "formats/big_matrix/row_layout.hpp"
#include "formats/io/limits.hpp"
#include "formats/io/line_reader.hpp"
#include "formats/io/text.hpp"
#include "infimum/big_matrix_files.hpp"

namespace infimum {
namespace formats {
namespace {

/// Lines of text that may stand above the header.
constexpr int kMostTitleLines = 20;

/// The cells of a line. Blanks separate them, and so does `separator`.
class NumberCells {
 public:
  NumberCells(std::string_view line, char separator) : rest_(trim(line)), separator_(separator) {
    // A spreadsheet pads short rows with empty cells.
    while (rest_.ends_with(separator)) rest_ = trim(rest_.substr(0, rest_.size() - 1));
  }

  [[nodiscard]] bool at_end() const { return rest_.empty(); }
  /// The text of the next cell.
  [[nodiscard]] std::string_view peek() const {
    return rest_.substr(
        0, std::ranges::find_if(rest_, [&](char c) { return ends_cell(c); }) - rest_.begin());
  }

  /// Takes the next cell, if it is a number, in quotes or not.
  std::optional<bigfloat::Decimal> take() {
    std::string_view text = rest_;
    const bool is_quoted = skip(text, '"');
    const auto number = bigfloat::take_decimal(text);
    if (!number || (is_quoted && !skip(text, '"'))) return std::nullopt;
    if (!text.empty() && !ends_cell(text.front())) return std::nullopt;
    rest_ = trim_left(text);
    if (skip(rest_, separator_)) rest_ = trim_left(rest_);
    return number;
  }

 private:
  static bool skip(std::string_view& text, char letter) {
    const bool is_there = text.starts_with(letter);
    if (is_there) text.remove_prefix(1);
    return is_there;
  }
  [[nodiscard]] bool ends_cell(char c) const { return is_blank(c) || c == separator_; }

  std::string_view rest_;
  char separator_;
};

/// A line with a word in it. Any other could be a damaged header, which must not be skipped.
bool is_title(std::string_view line) {
  const auto is_letter = [](char c) { return to_lower(c) >= 'a' && to_lower(c) <= 'z'; };
  const auto are_letters = [&](char a, char b) { return is_letter(a) && is_letter(b); };
  return std::ranges::none_of(line, is_digit) ||
         std::ranges::adjacent_find(line, are_letters) != line.end();
}

std::string why_no_number(std::string_view cell) {
  if (cell.empty()) return "an empty cell";
  const std::string_view word = cell.substr(std::min(cell.find_first_not_of("+-\""), cell.size()));
  if (is_any_keyword(word.substr(0, 3), {"nan", "inf"})) {
    return quote(cell) + " is not a finite number";
  }
  const bool has_separator = cell.find_first_of(",;") != kNone;
  return quote(cell) + " is not a number" +
         (has_separator ? "; separate entries as the header does, and use a decimal point" : "");
}

class BigMatrixReader {
 public:
  BigMatrixReader(const std::filesystem::path& path, int precision, const BigFileOptions& options)
      : lines_(path, {.on_warning = options.on_warning, .stop = options.stop}),
        most_exponent_(std::min(options.most_exponent, BigMatrix::kMostDecimalExponent)),
        precision_(precision),
        batch_(precision, options.threads) {}

  std::vector<BigMatrix> read(const ShareChooser& choose) {
    read_header();
    shares_ = choose(rows_, cols_);
    allocate();
    RowLayout layout(rows_, cols_, lines_);
    while (lines_.next()) {
      std::int64_t count = 0;
      for (NumberCells cells(without_comment(lines_.line()), separator_); !cells.at_end();
           ++count) {
        keep(take_entry(cells));
      }
      if (count > 0) layout.add_line(count);
    }
    layout.finish();
    convert();
    return std::move(blocks_);
  }

 private:
  void read_header() {
    for (int titles = 0; titles <= kMostTitleLines && lines_.next();) {
      const std::string_view line = without_comment(lines_.line());
      const std::size_t mark = line.find_first_of(",;");
      separator_ = mark != kNone ? line[mark] : ' ';
      NumberCells cells(line, separator_);
      if (cells.at_end()) continue;
      if (is_title(line)) {
        lines_.warn(quote(trim(line)) + " is taken for a title");
        ++titles;
        continue;
      }
      rows_ = take_size(cells);
      cols_ = take_size(cells);
      if (!cells.at_end()) fail_header();
      return;
    }
    lines_.fail("there is no header 'rows columns'");
  }

  Index take_size(NumberCells& cells) {
    const std::string_view text = cells.peek();
    const auto number = cells.take();
    if (!number) fail_header();
    const double size =
        parse_number(text.starts_with('"') ? text.substr(1, text.size() - 2) : text);
    if (size > static_cast<double>(kMaxCount)) {
      lines_.fail(fmt::format("the size {} is over the limit of {}", quote(text), kMaxCount));
    }
    if (!(size >= 0) || size != std::floor(size)) fail_header();
    return static_cast<Index>(size);
  }

  [[noreturn]] void fail_header() const {
    lines_.fail("the header must be two whole numbers, 'rows columns', not " +
                quote(trim(lines_.line())));
  }

  void allocate() {
    std::int64_t kept = 0;
    std::int64_t end = 0;
    for (const BlockShare& share : shares_) {
      if (share.first_row < end || share.rows < 0 || share.rows > rows_ - share.first_row) {
        throw InputError("the chosen rows must lie in the matrix, in order and without overlap");
      }
      end = share.first_row + share.rows;
      kept += share.rows;
    }
    const double needed = BigMatrix::bytes(kept, cols_, precision_);
    if (const auto free = static_cast<double>(available_memory()); needed > free) {
      lines_.fail(
          fmt::format("the size is too large: {} x {} entries of {} bits need {:.0f} MiB "
                      "of memory, and {:.0f} MiB are free",
                      kept, cols_, precision_, needed / kMebibyte, free / kMebibyte));
    }
    for (const BlockShare& share : shares_) blocks_.emplace_back(share.rows, cols_, precision_);
  }

  bigfloat::Decimal take_entry(NumberCells& cells) const {
    const NumberCells before = cells;
    const auto number = cells.take();
    if (!number) lines_.fail(why_no_number(before.peek()));
    if (number->digits() > kMaxDigits) {
      lines_.fail(fmt::format("a number has more than {} digits", kMaxDigits));
    }
    if (std::abs(number->magnitude()) > most_exponent_) {
      lines_.fail(fmt::format("the exponent of {} is out of range: the limit is {} either way",
                              quote(before.peek()), most_exponent_));
    }
    return *number;
  }

  /// Stores the next entry, if it lies in a chosen row.
  void keep(const bigfloat::Decimal& number) {
    while (share_ < shares_.size() && row_ >= shares_[share_].first_row + shares_[share_].rows) {
      convert();
      ++share_;
    }
    if (share_ < shares_.size() && row_ >= shares_[share_].first_row && cols_ > 0) {
      const auto row = static_cast<Index>(row_ - shares_[share_].first_row);
      batch_.add(number, blocks_[share_].words(row, col_) - blocks_[share_].words(0, 0));
      if (batch_.is_full()) convert();
    }
    if (++col_ < cols_) return;
    col_ = 0;
    ++row_;
  }

  void convert() {
    if (share_ < blocks_.size()) batch_.convert_into(blocks_[share_].words(0, 0));
  }

  LineReader lines_;
  std::int64_t most_exponent_;
  int precision_;
  DecimalBatch batch_;
  char separator_ = ' ';
  Index rows_ = 0;
  Index cols_ = 0;
  std::vector<BlockShare> shares_;
  std::vector<BigMatrix> blocks_;
  // Where the next entry belongs.
  std::size_t share_ = 0;
  std::int64_t row_ = 0;
  Index col_ = 0;
};

}  // namespace
}  // namespace formats

std::vector<BigMatrix> read_big_shares(const std::filesystem::path& path, int precision,
                                       const ShareChooser& choose, const BigFileOptions& options) {
  BigMatrix::require_precision(precision);
  return formats::BigMatrixReader(path, precision, options).read(choose);
}

BigMatrix read_big_matrix(const std::filesystem::path& path, int precision,
                          const BigFileOptions& options) {
  const auto all = [](Index rows, Index) { return std::vector{BlockShare{.rows = rows}}; };
  return std::move(read_big_shares(path, precision, all, options).front());
}

}  // namespace infimum
