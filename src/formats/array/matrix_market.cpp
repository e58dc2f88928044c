// Matrix Market: a banner, comments, a line of sizes, and then one entry on each line.
#include <fmt/core.h>

#include <numeric>
#include <vector>

#include "formats/array/array_store.hpp"
#include "formats/array/matrix_formats.hpp"
#include "formats/io/text.hpp"

namespace infimum::formats {
namespace {

struct Entry {
  Index row;
  Index col;
  double value;
};

/// The matrix with sorted rows in each column, in which entries at one place are summed.
SparseMatrix compress(std::vector<Entry> entries, Index rows, Index cols) {
  SparseMatrix by_rows{.rows = cols, .cols = rows};
  by_rows.start.assign(static_cast<std::size_t>(rows) + 1, 0);
  for (const Entry& entry : entries) ++by_rows.start[entry.row];
  std::partial_sum(by_rows.start.begin(), by_rows.start.end(), by_rows.start.begin());
  by_rows.index.resize(entries.size());
  by_rows.value.resize(entries.size());
  for (; !entries.empty(); entries.pop_back()) {
    const Index slot = --by_rows.start[entries.back().row];
    by_rows.index[slot] = entries.back().col;
    by_rows.value[slot] = entries.back().value;
  }
  entries.shrink_to_fit();

  SparseMatrix matrix = transpose(by_rows);
  Index kept = 0;
  for (Index j = 0, k = 0; j < cols; ++j) {
    for (const Index first = kept; k < matrix.start[j + 1]; ++k) {
      if (kept > first && matrix.index[kept - 1] == matrix.index[k]) {
        matrix.value[kept - 1] += matrix.value[k];
      } else {
        matrix.index[kept] = matrix.index[k];
        matrix.value[kept++] = matrix.value[k];
      }
    }
    matrix.start[j + 1] = kept;
  }
  matrix.index.resize(kept);
  matrix.value.resize(kept);
  return matrix;
}

class MarketReader {
 public:
  MarketReader(LineReader& lines, const FileMonitor& monitor, std::int64_t memory_limit)
      : lines_(lines), monitor_(monitor), memory_limit_(memory_limit) {}

  Matrix read() {
    read_banner();
    read_sizes();
    if (is_sparse_) return std::make_shared<const SparseMatrix>(read_coordinates());
    return mirror_ == 0 ? read_values() : unfold(read_values());
  }

 private:
  std::string_view take_keyword(std::initializer_list<std::string_view> keywords,
                                std::string_view expected) {
    const std::string_view word = take_word(rest_);
    if (is_any_keyword(word, {"complex", "hermitian"})) {
      lines_.fail(fmt::format("the matrix is {}: complex numbers are not supported", quote(word)));
    }
    if (!is_any_keyword(word, keywords)) {
      lines_.fail(fmt::format("the banner has {} where {} belongs", quote(word), expected));
    }
    return word;
  }

  void read_banner() {
    rest_ = lines_.line();
    take_word(rest_);
    take_keyword({"matrix"}, "'matrix'");
    is_sparse_ = !is_keyword(take_keyword({"coordinate", "array"}, "coordinate or array"), "array");
    is_pattern_ =
        is_keyword(take_keyword({"real", "double", "integer", "unsigned-integer", "pattern"},
                                "real, integer or pattern"),
                   "pattern");
    if (is_pattern_ && !is_sparse_) lines_.fail("a pattern needs the coordinate format");
    const std::string_view symmetry = take_keyword({"general", "symmetric", "skew-symmetric"},
                                                   "general, symmetric or skew-symmetric");
    if (!is_keyword(symmetry, "general")) mirror_ = is_keyword(symmetry, "symmetric") ? 1 : -1;
  }

  bool next_line() {
    while (lines_.next()) {
      rest_ = trim(lines_.line().substr(0, lines_.line().find('%')));
      if (!rest_.empty()) return true;
    }
    return false;
  }

  void end_line() {
    if (!rest_.empty())
      lines_.fail(fmt::format("{} is more than the line takes", quote(trim(rest_))));
  }

  double take_number(std::string_view what) {
    const std::string_view word = take_word(rest_);
    if (word.empty()) lines_.fail(fmt::format("the {} is missing", what));
    const double value = parse_number(word);
    if (!std::isfinite(value)) {
      lines_.fail(fmt::format("the {} {} is not a finite number{}", what, quote(word),
                              word.find(',') == std::string_view::npos
                                  ? ""
                                  : "; Matrix Market has decimal points and no commas"));
    }
    return value;
  }

  Index take_whole(std::string_view what, Index least, Index most = kMaxCount) {
    const double value = take_number(what);
    if (value < least || value > most || value != std::floor(value)) {
      lines_.fail(fmt::format("the {} {} is out of range: it must be a whole number from {} to {}",
                              what, value, least, most));
    }
    return static_cast<Index>(value);
  }

  void read_sizes() {
    if (!next_line()) lines_.fail("the file is truncated: the line of sizes is missing");
    rows_ = take_whole("number of rows", 1);
    cols_ = take_whole("number of columns", 1);
    if (mirror_ != 0 && rows_ != cols_) lines_.fail("a matrix with symmetry must be square");
    if (is_sparse_) {
      count_ = take_whole("number of entries", 0);
      if (std::cmp_greater(std::max(rows_, cols_), max_claim(count_))) {
        lines_.fail(fmt::format("a size of {} by {} is absurd for {} entries; the limit is {} each",
                                rows_, cols_, count_, max_claim(count_)));
      }
    } else {
      const std::int64_t rows = rows_;
      count_ = mirror_ == 0 ? rows * cols_ : rows * (rows + mirror_) / 2;
    }
    end_line();
  }

  /// Calls read_entry() on each line, of which there must be as many as the sizes say.
  template <class ReadEntry>
  void for_each_entry(ReadEntry read_entry) {
    std::int64_t found = 0;
    for (; next_line(); ++found) {
      if (found == count_) lines_.fail(fmt::format("more entries than the {} declared", count_));
      read_entry();
      end_line();
    }
    if (found < count_) {
      lines_.fail(fmt::format("the file is truncated: it has {} of {} entries", found, count_));
    }
  }

  /// With entries on both sides of the diagonal, mirroring would silently double them.
  void require_one_triangle(const Entry& entry) {
    if (entry.row == entry.col) {
      if (mirror_ < 0 && entry.value != 0) lines_.fail("a skew-symmetric diagonal must be zero");
      return;
    }
    const int side = entry.row > entry.col ? 1 : -1;
    if (std::exchange(side_, side) == -side) {
      lines_.fail("entries on both sides of the diagonal; list one triangle, or declare 'general'");
    }
  }

  SparseMatrix read_coordinates() {
    std::vector<Entry> entries;
    for_each_entry([&] {
      const Entry entry{take_whole("row", 1, rows_) - 1, take_whole("column", 1, cols_) - 1,
                        is_pattern_ ? 1 : take_number("value")};
      entries.push_back(entry);
      if (mirror_ == 0) return;
      require_one_triangle(entry);
      if (entry.row != entry.col) entries.push_back({entry.col, entry.row, mirror_ * entry.value});
    });
    SparseMatrix matrix = compress(std::move(entries), rows_, cols_);
    for (const double sum : matrix.value) {
      if (!std::isfinite(sum)) lines_.fail_at(0, "repeated entries add up to infinity");
    }
    return matrix;
  }

  /// With symmetry, these are the columns of the lower triangle alone.
  DenseArray read_values() {
    ArrayStore store(memory_limit_);
    for_each_entry([&] { store.append(take_number("value")); });
    return store.finish({.rows = rows_, .cols = cols_, .layout = Layout::by_columns});
  }

  [[nodiscard]] DenseArray unfold(const DenseArray& triangle) const {
    const std::size_t size = rows_;
    const std::size_t gap = mirror_ < 0 ? 1 : 0;  // A skew-symmetric file omits the diagonal.
    ArrayStore store(memory_limit_);
    for (std::size_t j = 0; j < size; ++j) {
      monitor_.poll();
      for (std::size_t i = 0; i < size; ++i) {
        const auto [col, row] = std::minmax(i, j);
        const std::size_t start = col * (2 * (size - gap) - col + 1) / 2;
        double value = 0;
        if (row >= col + gap) triangle.read(start + row - col - gap, {&value, 1});
        store.append(i < j ? mirror_ * value : value);
      }
    }
    return store.finish({.rows = rows_, .cols = cols_, .layout = Layout::by_columns});
  }

  LineReader& lines_;
  const FileMonitor& monitor_;
  std::int64_t memory_limit_;
  std::string_view rest_;  ///< What is left of the line.
  bool is_sparse_ = false;
  bool is_pattern_ = false;
  int mirror_ = 0;  ///< A(j, i) = mirror_ A(i, j); 0 without symmetry.
  int side_ = 0;    ///< 1 once an entry lay below the diagonal, -1 above.
  Index rows_ = 0;
  Index cols_ = 0;
  std::int64_t count_ = 0;
};

}  // namespace

bool is_matrix_market_banner(std::string_view line) {
  return is_any_keyword(take_word(line), {"%%matrixmarket", "%matrixmarket"});
}

Matrix read_matrix_market(LineReader& lines, const FileMonitor& monitor,
                          std::int64_t memory_limit) {
  return MarketReader(lines, monitor, memory_limit).read();
}

}  // namespace infimum::formats
