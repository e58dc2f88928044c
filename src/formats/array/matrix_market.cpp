// Matrix Market: a banner, comments, a line of sizes, and then one entry on each line.
#include <fmt/core.h>

#include "formats/array/array_store.hpp"
#include "formats/array/matrix_formats.hpp"
#include "formats/array/sparse_entries.hpp"
#include "formats/io/text.hpp"

namespace infimum::formats {
namespace {

class MarketReader {
 public:
  MarketReader(LineReader& lines, const ArraySource& source) : lines_(lines), source_(source) {}

  Table read() {
    read_banner();
    read_sizes();
    return is_sparse_ ? read_coordinates() : read_values();
  }

 private:
  std::string_view take_keyword(std::initializer_list<std::string_view> keywords,
                                std::string_view expected) {
    const std::string_view word = take_word(rest_);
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
    const std::string_view field =
        take_keyword({"real", "double", "integer", "unsigned-integer", "complex", "pattern"},
                     "real, integer, complex or pattern");
    is_pattern_ = is_keyword(field, "pattern");
    is_complex_ = is_keyword(field, "complex");
    if (is_pattern_ && !is_sparse_) lines_.fail("a pattern needs the coordinate format");
    const std::string_view symmetry =
        take_keyword({"general", "symmetric", "skew-symmetric", "hermitian"},
                     "general, symmetric, skew-symmetric or hermitian");
    if (!is_keyword(symmetry, "general")) mirror_ = is_keyword(symmetry, "skew-symmetric") ? -1 : 1;
    imaginary_mirror_ = is_keyword(symmetry, "hermitian") ? -1 : mirror_;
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

  std::complex<double> take_value() {
    const double real = is_pattern_ ? 1 : take_number("value");
    return {real, is_complex_ ? take_number("imaginary part") : 0};
  }

  [[nodiscard]] std::complex<double> mirrored(std::complex<double> value) const {
    return {mirror_ * value.real(), imaginary_mirror_ * value.imag()};
  }

  void require_own_mirror(std::complex<double> diagonal) const {
    if (mirrored(diagonal) == diagonal) return;
    lines_.fail(mirror_ < 0 ? "a skew-symmetric diagonal must be zero"
                            : "a hermitian diagonal must be real");
  }

  /// With entries on both sides of the diagonal, mirroring would silently double them.
  void require_one_triangle(int side) {
    if (std::exchange(side_, side) == -side) {
      lines_.fail("entries on both sides of the diagonal; list one triangle, or declare 'general'");
    }
  }

  Table read_coordinates() {
    SparseEntries entries(source_, is_complex_);
    for_each_entry([&] {
      const Index i = take_whole("row", 1, rows_) - 1;
      const Index j = take_whole("column", 1, cols_) - 1;
      const std::complex<double> value = take_value();
      entries.add(i, j, value);
      if (mirror_ == 0) return;
      if (i == j) return require_own_mirror(value);
      require_one_triangle(i > j ? 1 : -1);
      entries.add(j, i, mirrored(value));
    });
    return entries.finish(rows_, cols_);
  }

  Table read_values() {
    ArrayStore real(source_.options.memory_limit);
    ArrayStore imaginary(source_.options.memory_limit);
    for_each_entry([&] {
      const std::complex<double> value = take_value();
      real.append(value.real());
      if (is_complex_) imaginary.append(value.imag());
    });
    Table table{unfold(real, mirror_)};
    if (is_complex_) table.imaginary = unfold(imaginary, imaginary_mirror_);
    return table;
  }

  /// With symmetry, `values` are the columns of the lower triangle alone.
  [[nodiscard]] DenseArray unfold(ArrayStore& values, int sign) const {
    DenseArray triangle =
        values.finish({.rows = rows_, .cols = cols_, .layout = Layout::by_columns});
    if (mirror_ == 0) return triangle;
    const std::size_t size = rows_;
    const std::size_t gap = mirror_ < 0 ? 1 : 0;  // A skew-symmetric file omits the diagonal.
    ArrayStore store(source_.options.memory_limit);
    for (std::size_t j = 0; j < size; ++j) {
      source_.monitor.poll();
      for (std::size_t i = 0; i < size; ++i) {
        const auto [col, row] = std::minmax(i, j);
        const std::size_t start = col * (2 * (size - gap) - col + 1) / 2;
        double value = 0;
        if (row >= col + gap) triangle.read(start + row - col - gap, {&value, 1});
        store.append(i < j ? sign * value : value);
      }
    }
    return store.finish({.rows = rows_, .cols = cols_, .layout = Layout::by_columns});
  }

  LineReader& lines_;
  const ArraySource& source_;
  std::string_view rest_;  ///< What is left of the line.
  bool is_sparse_ = false;
  bool is_pattern_ = false;
  bool is_complex_ = false;
  int mirror_ = 0;            ///< A(j, i) = mirror_ A(i, j); 0 without symmetry.
  int imaginary_mirror_ = 0;  ///< The same for the imaginary part.
  int side_ = 0;              ///< 1 once an entry lay below the diagonal, -1 above.
  Index rows_ = 0;
  Index cols_ = 0;
  std::int64_t count_ = 0;
};

}  // namespace

bool is_matrix_market_banner(std::string_view line) {
  return is_any_keyword(take_word(line), {"%%matrixmarket", "%matrixmarket"});
}

Table read_matrix_market(LineReader& lines, const ArraySource& source) {
  return MarketReader(lines, source).read();
}

}  // namespace infimum::formats
