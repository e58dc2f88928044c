// CSV and TSV: a title and a header, if any, and then rows of numbers that may have labels.
#include <fmt/core.h>

#include "formats/array/array_store.hpp"
#include "formats/array/csv_ambiguities.hpp"
#include "formats/array/csv_dialect.hpp"
#include "formats/array/matrix_formats.hpp"
#include "formats/io/text.hpp"

namespace infimum::formats {
namespace {

class CsvReader {
 public:
  CsvReader(LineReader& lines, std::int64_t memory_limit)
      : lines_(lines),
        dialect_(find_dialect(lines)),
        ambiguities_(lines, dialect_.separator),
        store_(memory_limit) {}

  DenseArray read() {
    skip_heading();
    find_columns();
    do {
      read_row();
    } while (next_row());
    const std::size_t cols = width_ - first_number();
    ambiguities_.settle(header_.width == width_ || header_.width == cols, labels_ != Labels::none,
                        dialect_.is_declared);
    return store_.finish({.rows = static_cast<Index>(rows_), .cols = static_cast<Index>(cols)});
  }

 private:
  /// `text` labels are known only by not being numbers; an `index` is shown by the header.
  enum class Labels { none, text, index };

  struct Header {
    std::size_t width = 0;
    bool starts_empty = false;
    bool starts_quoted = false;
  };

  [[nodiscard]] std::size_t first_number() const { return labels_ == Labels::none ? 0 : 1; }

  /// Moves to the next line that has a cell.
  bool next_row() {
    std::int64_t gap = 0;
    while (lines_.next()) {
      const std::string_view line = without_comment(lines_.line());
      if (!split_cells(line, dialect_.separator, cells_)) {
        lines_.fail("a quote is not closed; a cell cannot span lines");
      }
      if (!cells_.empty()) {
        if (gap != 0 && !std::exchange(warned_of_gap_, true)) {
          lines_.warn_at(gap, "empty rows between the numbers are skipped");
        }
        return true;
      }
      // A blank line can stand for missing numbers only in a single column.
      const bool is_comment = line.size() < lines_.line().size();
      if (rows_ > 0 && !is_comment && (width_ == 1 || !trim(line).empty())) gap = lines_.number();
    }
    return false;
  }

  [[nodiscard]] bool is_heading() const {
    if (cells_.size() > 1 && cells_[0].text.empty() &&
        counts_from_zero(std::span(cells_).subspan(1))) {
      return true;
    }
    std::size_t texts = 0;
    std::size_t numbers = 0;
    for (const Cell& cell : cells_) {
      const CellKind kind = kind_of(cell.text);
      if (kind != CellKind::empty) ++(kind == CellKind::text ? texts : numbers);
    }
    if (texts == 0 || numbers == 0) return texts > 0;
    return cells_.size() != dialect_.width && texts >= numbers &&
           (texts > 1 || !dialect_.starts_with_text);
  }

  void skip_heading() {
    while (next_row()) {
      if (!is_heading()) return;
      if (is_matrix_market_banner(lines_.line()) || trim_left(lines_.line()).starts_with("%%")) {
        lines_.fail("Matrix Market starts with %%MatrixMarket on the first line");
      }
      lines_.warn("skipped as a title or header: " + quote(lines_.line()));
      header_ = {cells_.size(), cells_[0].text.empty(), cells_[0].quoted};
    }
    lines_.fail_at(0, "no row of numbers was found; .npy, Matrix Market, CSV and TSV are read");
  }

  void find_columns() {
    width_ = cells_.size();
    first_line_ = lines_.number();
    if (width_ < 2) return;
    // R's write.table quotes the names of rows, and gives their column no header cell.
    const bool has_row_names = header_.width + 1 == width_ && header_.starts_quoted &&
                               cells_[0].quoted && !cells_[1].quoted;
    if ((header_.starts_empty && header_.width == width_) || has_row_names) {
      labels_ = Labels::index;
    } else if (kind_of(cells_[0].text) == CellKind::text) {
      labels_ = Labels::text;
    } else {
      return;
    }
    first_label_ = quote(cells_[0].text);
    lines_.warn("the first column is skipped as row labels, from " + first_label_ + " on");
  }

  double number_in(std::size_t column) const {
    const std::string_view text = cells_[column].text;
    const double value = parse_cell(text);
    if (std::isfinite(value)) return value;
    if (text.empty()) lines_.fail(fmt::format("column {}: the number is missing", column + 1));
    lines_.fail(fmt::format("column {}: {} {}", column + 1, quote(text), fault_of(text)));
  }

  void require_width() const {
    if (cells_.size() == width_) return;
    const bool may_be_split = dialect_.separator == ',' && std::max(cells_.size(), width_) == 2;
    lines_.fail(fmt::format(
        "column {}: this row has {} cells and line {} has {}, so a number is missing{}",
        std::min(cells_.size(), width_) + 1, cells_.size(), first_line_, width_,
        may_be_split ? "; for one column with decimal commas add a first line sep=;" : ""));
  }

  void read_row() {
    if (labels_ == Labels::text && kind_of(cells_[0].text) == CellKind::number) {
      lines_.fail_at(first_line_,
                     fmt::format("column 1: {} is not a number, though line {} has one there; for "
                                 "row labels, leave the first cell of the header empty",
                                 first_label_, lines_.number()));
    }
    values_.clear();
    for (std::size_t k = first_number(); k < cells_.size(); ++k) values_.push_back(number_in(k));
    require_width();
    if (++rows_ > kMaxCount) lines_.fail(fmt::format("more than {} rows", kMaxCount));
    ambiguities_.watch(std::span(cells_).subspan(first_number()), first_number() + 1);
    store_.append(std::as_bytes(std::span(values_)));
  }

  LineReader& lines_;
  CsvDialect dialect_;
  CsvAmbiguities ambiguities_;
  ArrayStore store_;
  std::vector<Cell> cells_;
  std::vector<double> values_;
  Header header_;  ///< The last line of text above the numbers.
  Labels labels_ = Labels::none;
  std::string first_label_;
  std::int64_t first_line_ = 0;
  std::size_t width_ = 0;  ///< Cells in a row, with its label.
  std::size_t rows_ = 0;
  bool warned_of_gap_ = false;
};

}  // namespace

DenseArray read_table(LineReader& lines, std::int64_t memory_limit) {
  return CsvReader(lines, memory_limit).read();
}

}  // namespace infimum::formats
