#include <fmt/core.h>

#include <map>
#include <numeric>

#include "formats/ampl/ampl_files.hpp"
#include "formats/ampl/nl_source.hpp"
#include "formats/io/line_reader.hpp"
#include "formats/io/text.hpp"

namespace infimum::formats {
namespace {

constexpr std::size_t kMostNlOptions = 9;
/// The header's code for doubles in little-endian order. 0 leaves it open.
constexpr double kLittleEndian = 1;

/// All lines of the file beside `path`, or none if it does not have the right number.
std::vector<std::string> names_beside(std::filesystem::path path, const char* extension,
                                      std::size_t count, const FileOptions& options) {
  if (path.extension() != ".nl") path.replace_extension();
  std::error_code error;
  if (!std::filesystem::is_regular_file(path.replace_extension(extension), error)) return {};
  LineReader lines(path, options);
  std::vector<std::string> names;
  while (names.size() <= count && lines.next()) {
    if (!trim(lines.line()).empty()) names.emplace_back(trim(lines.line()));
  }
  if (names.size() == count) return names;
  lines.warn_at(0, fmt::format("ignored, as it does not have the model's {} names", count));
  return {};
}

class NlReader {
 public:
  NlReader(const std::filesystem::path& path, const FileOptions& options)
      : path_(path),
        options_(options),
        source_(InputFile(path)),
        monitor_(path.string(), options) {}

  NlModel read() {
    read_header();
    while (!source_.at_end()) {
      monitor_.poll();
      read_segment(source_.letter());
    }
    return finish();
  }

 private:
  struct Entry {
    Index row;
    Index col;
    double value;
  };

  Index count(double number) {
    if (number < 0 || number != std::floor(number) ||
        number > static_cast<double>(std::min(kMaxCount, source_.size())))
      source_.fail(fmt::format("the header counts {} items, which this file cannot hold", number));
    return static_cast<Index>(number);
  }

  void read_header() {
    const char kind = source_.at_end() ? ' ' : source_.letter();
    if (kind != 'g' && kind != 'b') source_.fail("an .nl file must begin with the letter g or b");
    read_options(source_.header_line(0, 1));
    const std::vector<double> sizes = source_.header_line(3, 6);
    const std::vector<double> nonlinear = source_.header_line(2, 3);
    source_.header_line(2, 2);
    source_.header_line(2, 3);
    const double arithmetic = source_.header_line(2, 3)[2];
    const std::vector<double> discrete = source_.header_line(2, 5);
    const std::vector<double> nonzeros = source_.header_line(2, 2);
    source_.header_line(2, 2);
    source_.header_line(3, 5);
    objectives_ = count(sizes[2]);
    size_model(count(sizes[1]), count(sizes[0]));
    stated_entries_ = std::int64_t{count(nonzeros[0])} + count(nonzeros[1]);
    has_nonlinear_rows_ = nonlinear[0] > 0;
    has_nonlinear_integers_ = discrete[2] + discrete[3] + discrete[4] > 0;
    if (sizes[5] > 0)
      source_.fail("the model has logical constraints, which infimum does not take");
    // The binary columns and then the other integers come last.
    const Index integers = count(discrete[0]) + count(discrete[1]);
    if (integers > lp_.cols()) source_.fail("the header counts more integers than variables");
    if (integers > 0) lp_.integer.resize(lp_.cols() - integers);
    if (integers > 0) lp_.integer.resize(lp_.cols(), true);
    if (objectives_ > 1)
      monitor_.warn(0, fmt::format("only the first of {} objectives is used", objectives_));
    model_.is_binary = kind == 'b';
    if (model_.is_binary && arithmetic != 0 && arithmetic != kLittleEndian)
      source_.fail("the binary file has another machine's byte order; write it as text");
    if (model_.is_binary) source_.begin_binary();
  }

  /// Their number, the options, and a tolerance if the second is 3.
  void read_options(std::vector<double> line) {
    const auto number = static_cast<std::size_t>(std::clamp<double>(line[0], 0, kMostNlOptions));
    line.resize(number + 2);
    for (std::size_t k = 1; k <= number; ++k)
      model_.options.push_back(static_cast<std::int64_t>(std::clamp(line[k], -1e9, 1e9)));
    if (number >= 2 && line[2] == 3) model_.bound_tolerance = line.back();
  }

  void size_model(Index rows, Index cols) {
    lp_.matrix = {rows, cols, std::vector<Index>(cols + 1)};
    lp_.cost.resize(cols);
    constants_.resize(rows);
    lp_.col_names = names_beside(path_, ".col", cols, options_);
    lp_.row_names = names_beside(path_, ".row", rows + objectives_, options_);
    if (std::ssize(lp_.row_names) > rows) lp_.objective_name = lp_.row_names[rows];
    if (!lp_.row_names.empty()) lp_.row_names.resize(rows);
  }

  [[noreturn]] void refuse_nonlinear(Index row) const {
    source_.fail((row < 0 ? "the objective" : "constraint " + quote(lp_.row_name(row))) +
                 " is nonlinear, and infimum takes linear models only");
  }

  Index row() { return source_.index(lp_.rows(), "a constraint's number"); }
  Index col() { return source_.index(lp_.cols(), "a variable's number"); }
  Index items() { return source_.index(static_cast<std::int64_t>(source_.size()), "a count"); }

  void read_segment(char letter) {
    switch (letter) {
      case 'C': {
        const Index i = row();
        constants_[i] = read_constant(i);
        return;
      }
      case 'O':
        return read_objective();
      case 'J':
      case 'G':
        return read_linear_part(letter == 'J');
      case 'r':
        return read_bounds(lp_.row_lower, lp_.row_upper, lp_.rows());
      case 'b':
        return read_bounds(lp_.col_lower, lp_.col_upper, lp_.cols());
      case 'x':
      case 'd':
        return read_guess(letter == 'x');
      case 'k':
      case 'K':
        for (Index left = items(); left > 0; --left) source_.integer();
        return;
      case 'S':
        return read_suffix();
      case 'V':  // Defined variables and imported functions serve nonlinear terms alone.
      case 'F':
        refuse_nonlinear(has_nonlinear_rows_ && lp_.rows() > 0 ? 0 : -1);
      default:
        source_.fail("expected a segment of an .nl file, but found " + quote({&letter, 1}));
    }
  }

  /// The header cannot tell, since JuMP counts every objective as nonlinear.
  double read_constant(Index row) {
    const char letter = source_.letter();
    if (letter == 'o' || letter == 'v' || letter == 'f') refuse_nonlinear(row);
    if (letter == 's' || letter == 'l')
      return static_cast<double>(source_.integer(letter == 's' ? 2 : 4));
    if (letter != 'n') source_.fail("expected an expression, but found " + quote({&letter, 1}));
    return finite();
  }

  double finite() {
    const double value = source_.real();
    if (std::isinf(value)) source_.fail("a coefficient or constant is infinite");
    return value;
  }

  void read_objective() {
    const bool is_first = source_.index(objectives_, "an objective's number") == 0;
    const bool maximizes = source_.integer() != 0;
    const double constant = read_constant(-1);
    if (!is_first) return;
    lp_.sense = maximizes ? Sense::maximize : Sense::minimize;
    lp_.offset = constant;
  }

  void read_linear_part(bool is_row) {
    const Index owner = is_row ? row() : source_.index(objectives_, "an objective's number");
    for (Index left = items(); left > 0; --left, --stated_entries_) {
      const Index j = col();
      const double value = finite();
      if (is_row && value != 0) entries_.push_back({owner, j, value});
      if (!is_row && owner == 0) lp_.cost[j] += value;
    }
  }

  /// The kinds are 0 for a range, 1 and 2 for an upper and a lower bound, 3 for none, 4 for a
  /// value.
  void read_bounds(std::vector<double>& lower, std::vector<double>& upper, Index size) {
    lower.assign(size, -kInfinity);
    upper.assign(size, kInfinity);
    for (Index k = 0; k < size; ++k) {
      const char kind = source_.letter();
      if (kind == '5' && &lower == &lp_.row_lower)
        source_.fail(fmt::format("constraint {} is a complementarity, which infimum does not take",
                                 quote(lp_.row_name(k))));
      if (kind < '0' || kind > '4')
        source_.fail("expected the kind of a bound, 0 to 4, but found " + quote({&kind, 1}));
      if (kind == '0' || kind == '2' || kind == '4') lower[k] = as_bound(source_.real());
      if (kind == '0' || kind == '1') upper[k] = as_bound(source_.real());
      if (kind == '4') upper[k] = lower[k];
    }
  }

  void read_guess(bool is_primal) {
    for (Index left = items(); left > 0; --left) {
      const Index k = is_primal ? col() : row();
      const double value = source_.real();
      if (is_primal) model_.start.resize(lp_.cols(), std::nan(""));
      if (is_primal) model_.start[k] = value;
    }
  }

  /// The kind is 0 for variables, plus 4 for real values.
  void read_suffix() {
    const std::int64_t kind = source_.integer();
    const Index size = items();
    const std::string_view name = source_.name();
    for (Index left = size; left > 0; --left) {
      const Index k = (kind & 3) == 0 ? col() : items();
      const double value =
          (kind & 4) != 0 ? source_.real() : static_cast<double>(source_.integer());
      if ((kind & 3) == 0 && name == "sosno" && value != 0) set_of_[k] = value;
      if ((kind & 3) == 0 && name == "ref") weights_[k] = value;
    }
  }

  /// A positive `sosno` is a set of type 1, and a negative one of type 2. `ref` gives the order.
  void add_ordered_sets() {
    std::map<double, std::vector<Index>> sets;
    for (const auto& [j, number] : set_of_) sets[number].push_back(j);
    for (auto& [number, cols] : sets) {
      std::ranges::stable_sort(cols, {}, [this](Index j) { return weights_[j]; });
      lp_.ordered_sets.push_back({number > 0 ? 1 : 2, std::move(cols)});
    }
  }

  NlModel finish() {
    if (std::ssize(lp_.row_lower) != lp_.rows() || std::ssize(lp_.col_lower) != lp_.cols() ||
        stated_entries_ != 0)
      source_.fail("the file lacks bounds or coefficients that its header counts");
    if (has_nonlinear_integers_) source_.fail("the header has integers in nonlinear terms");
    for (Index i = 0; i < lp_.rows(); ++i) {
      lp_.row_lower[i] -= constants_[i];
      lp_.row_upper[i] -= constants_[i];
    }
    add_ordered_sets();
    std::ranges::stable_sort(entries_, {}, &Entry::col);
    SparseMatrix& a = lp_.matrix;
    for (const Entry& entry : entries_) {
      a.index.push_back(entry.row);
      a.value.push_back(entry.value);
      ++a.start[entry.col + 1];
    }
    std::partial_sum(a.start.begin(), a.start.end(), a.start.begin());
    try {
      validate(lp_);
    } catch (const InputError& error) {
      throw InputError(path_.string(), 0, error.what());
    }
    return std::move(model_);
  }

  const std::filesystem::path& path_;
  const FileOptions& options_;
  NlSource source_;
  FileMonitor monitor_;
  NlModel model_;
  LinearProgram& lp_ = model_.lp;
  Index objectives_ = 0;
  bool has_nonlinear_rows_ = false;
  bool has_nonlinear_integers_ = false;
  std::int64_t stated_entries_ = 0;  ///< Those that have not been read yet.
  std::vector<double> constants_;    ///< By row.
  std::vector<Entry> entries_;
  std::map<Index, double> set_of_;
  std::map<Index, double> weights_;
};

}  // namespace

NlModel read_nl(const std::filesystem::path& path, const FileOptions& options) {
  return NlReader(path, options).read();
}

}  // namespace infimum::formats
