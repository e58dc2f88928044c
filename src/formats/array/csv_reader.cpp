// CSV and TSV: a title and a header, if any, and then rows of numbers that may have labels.
#include <fmt/core.h>

#include "formats/array/csv_ambiguities.hpp"
#include "formats/array/csv_dialect.hpp"
#include "formats/array/csv_numbers.hpp"
#include "formats/array/matrix_formats.hpp"
#include "formats/io/text.hpp"

namespace infimum::formats {
namespace {

class CsvReader {
 public:
  CsvReader(LineReader& lines, const ArraySource& source)
      : lines_(lines),
        source_(source),
        choice_(source),
        dialect_(find_dialect(lines)),
        ambiguities_(lines, dialect_.separator) {}

  Table read() {
    skip_heading();
    find_labels();
    const bool has_names = header_.names.size() == width_;
    if (!has_names) header_.names.clear();
    CsvNumbers numbers(lines_, source_,
                       choice_.choose(header_.names, width_, labels_ != Labels::none),
                       header_.names);
    do {
      check_label();
      numbers.add_row(cells_);
      require_width();
      ambiguities_.watch(cells_, numbers.used());
    } while (next_row());
    ambiguities_.settle(has_names, labels_ != Labels::none, dialect_.is_declared);
    return numbers.finish();
  }

 private:
  /// `text` labels are known only by not being numbers; an `index` is shown by the header.
  enum class Labels { none, text, index };

  struct Header {
    std::vector<std::string> names;
    std::int64_t line = 0;
    bool starts_quoted = false;
    bool is_chosen = false;   ///< It has a name that the caller asked for.
    bool is_numbers = false;  ///< Only its empty corner tells it from a row.
  };

  [[nodiscard]] bool has_rows() const { return first_line_ != 0; }

  /// A row whose label starts with # looks just like one that is commented out.
  void note_hidden_row(std::string_view comment) {
    std::vector<Cell> cells;
    const std::size_t width = has_rows() ? width_ : header_.names.size();
    if (width < 2 || !split_cells(comment, dialect_.separator, cells) || cells.size() != width ||
        std::ranges::none_of(cells,
                             [](const Cell& c) { return kind_of(c.text) == CellKind::number; }))
      return;
    if (header_.is_chosen) {
      lines_.fail(
          "this line starts with # but has the cells of a row; put its first cell in "
          "quotes if it is one, or else delete it");
    }
    if (!std::exchange(warned_of_comment_, true))
      lines_.warn(
          "lines that start with # are skipped as comments, though this one looks like a row");
  }

  /// Octave's own text format is a table among comments, but only for one dense matrix.
  void read_comment(std::string_view comment) {
    if (comment.starts_with("# type: ") && (has_rows() || comment.find("sparse") != kNone)) {
      lines_.fail("Octave's text format is read only for one dense matrix; use save -v7");
    }
    note_hidden_row(comment);
    // numpy.savetxt writes its header as a comment.
    if (has_rows() || header_.is_chosen || !choice_.has_names()) return;
    if (!split_cells(comment.substr(1), dialect_.separator, cells_) || !has_chosen_names())
      cells_.clear();
  }

  /// Moves to the next line that has a cell.
  bool next_row() {
    std::int64_t gap = 0;
    while (lines_.next()) {
      const std::string_view line = without_comment(lines_.line());
      if (!split_cells(line, dialect_.separator, cells_)) {
        lines_.fail("a quote is not closed; a cell cannot span lines");
      }
      const bool is_comment = line.size() < lines_.line().size();
      if (cells_.empty() && is_comment) read_comment(trim(lines_.line()));
      if (!cells_.empty()) {
        if (gap != 0 && !std::exchange(warned_of_gap_, true)) {
          lines_.warn_at(gap, "empty rows between the numbers are skipped");
        }
        if (has_rows()) restore_empty_cells();
        return true;
      }
      // A blank line can stand for missing numbers only in a single column.
      if (has_rows() && !is_comment && (width_ == 1 || !trim(line).empty())) gap = lines_.number();
    }
    return false;
  }

  /// A row may end in empty cells of columns that are dropped.
  void restore_empty_cells() {
    const std::string_view line = lines_.line();
    if (header_.is_chosen && cells_.size() < header_.names.size() &&
        (line.ends_with(dialect_.separator) || line.ends_with("\"\""))) {
      cells_.resize(header_.names.size());
    }
  }

  [[nodiscard]] std::size_t count_of(CellKind kind) const {
    return std::ranges::count(cells_, kind, [](const Cell& cell) { return kind_of(cell.text); });
  }

  [[nodiscard]] bool has_empty_corner() const {
    return cells_.size() > 1 && cells_[0].text.empty();
  }

  [[nodiscard]] bool has_chosen_names() const {
    return cells_.size() + 1 >= dialect_.width && choice_.is_named_in(cells_) &&
           (count_of(CellKind::text) > 0 || has_empty_corner() || counts_from_zero(cells_));
  }

  [[nodiscard]] bool is_heading() const {
    const std::size_t texts = count_of(CellKind::text);
    const std::size_t numbers = cells_.size() - texts - count_of(CellKind::empty);
    if (header_.is_chosen) return texts > 0 && numbers == 0;
    if (has_chosen_names()) return true;
    if (has_empty_corner() &&
        (header_.names.size() != cells_.size() || counts_from_zero(std::span(cells_).subspan(1)))) {
      return true;
    }
    if (texts == 0 || numbers == 0) return texts > 0;
    // Some names may be whole numbers, such as years, where no row of data has two texts.
    const auto is_name = [](const Cell& cell) {
      return std::ranges::all_of(cell.text, is_digit) || kind_of(cell.text) == CellKind::text;
    };
    if (texts > 1 && header_.names.size() != cells_.size() && std::ranges::all_of(cells_, is_name))
      return true;
    return cells_.size() != dialect_.width && texts >= numbers &&
           (texts > 1 || !dialect_.starts_with_text);
  }

  void skip_heading() {
    while (next_row()) {
      // A second row of numbers with an empty corner is no header.
      if (!is_heading() || (header_.is_numbers && count_of(CellKind::text) == 0)) return;
      if (is_matrix_market_banner(lines_.line()) || trim_left(lines_.line()).starts_with("%%")) {
        lines_.fail("Matrix Market starts with %%MatrixMarket on the first line");
      }
      const bool is_chosen = has_chosen_names();
      if (!is_chosen) lines_.warn("skipped as a title or header: " + quote(lines_.line()));
      if (header_.is_chosen && !is_chosen) continue;
      header_ = {{},
                 lines_.number(),
                 cells_[0].quoted,
                 is_chosen,
                 has_empty_corner() && count_of(CellKind::text) == 0 &&
                     !counts_from_zero(std::span(cells_).subspan(1))};
      for (const Cell& cell : cells_) header_.names.push_back(name_in(cell));
    }
    if (header_.is_numbers) fail_on_corner();
    lines_.fail_at(0,
                   "no row of numbers was found; .npy, .npz, MATLAB, Matrix Market, libsvm, CSV "
                   "and TSV are read");
  }

  void find_labels() {
    restore_empty_cells();
    width_ = cells_.size();
    first_line_ = lines_.number();
    std::vector<std::string>& names = header_.names;
    if (header_.is_numbers && names.size() != width_) fail_on_corner();
    if (width_ < 2) return;
    // R's write.table quotes the names of rows, and gives their column no header cell.
    const bool has_row_names = names.size() + 1 == width_ && header_.starts_quoted &&
                               cells_[0].quoted && (!cells_[1].quoted || header_.is_chosen);
    if ((names.size() == width_ && names[0].empty()) || has_row_names) {
      labels_ = Labels::index;
    } else if (kind_of(cells_[0].text) == CellKind::text) {
      labels_ = Labels::text;
    } else {
      return;
    }
    if (names.size() + 1 == width_) names.insert(names.begin(), "");
    if (header_.is_chosen && choice_.is_named_in(std::array{Cell{names[0]}})) {
      labels_ = Labels::none;
    } else if (source_.member.empty()) {
      lines_.warn("the first column is skipped as row labels, from " + quote(cells_[0].text) +
                  " on");
    }
    first_label_ = cells_[0].text;
  }

  [[noreturn]] void fail_on_corner() const {
    lines_.fail_at(header_.line,
                   "column 1: the number is missing; an empty first cell marks a header only above "
                   "labels, which are text, whole numbers or numbers in order");
  }

  void check_label() {
    const std::string_view label = cells_[0].text;
    if (labels_ == Labels::text && source_.member.empty() && kind_of(label) == CellKind::number) {
      lines_.fail_at(first_line_,
                     fmt::format("column 1: {} is not a number, though line {} has one there; for "
                                 "row labels, leave the first cell of the header empty",
                                 quote(first_label_), lines_.number()));
    }
    if (header_.is_numbers && !index_.admits(label)) fail_on_corner();
  }

  void require_width() const {
    if (cells_.size() == width_) return;
    const bool may_be_split = dialect_.separator == ',' && std::max(cells_.size(), width_) == 2;
    lines_.fail(fmt::format(
        "column {}: this row has {} cells and line {} has {}, so a number is missing{}",
        std::min(cells_.size(), width_) + 1, cells_.size(), first_line_, width_,
        may_be_split ? "; for one column with decimal commas add a first line sep=;" : ""));
  }

  LineReader& lines_;
  const ArraySource& source_;
  ColumnChoice choice_;
  CsvDialect dialect_;
  CsvAmbiguities ambiguities_;
  IndexLabels index_;
  std::vector<Cell> cells_;
  Header header_;  ///< The last line above the numbers, or the one with the chosen names.
  Labels labels_ = Labels::none;
  std::string first_label_;
  std::int64_t first_line_ = 0;
  std::size_t width_ = 0;  ///< Cells in a row, with its label.
  bool warned_of_gap_ = false;
  bool warned_of_comment_ = false;
};

}  // namespace

Table read_csv(LineReader& lines, const ArraySource& source) {
  return CsvReader(lines, source).read();
}

}  // namespace infimum::formats
