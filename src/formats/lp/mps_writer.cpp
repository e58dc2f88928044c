#include <fmt/core.h>

#include <utility>
#include <vector>

#include "formats/io/text.hpp"
#include "formats/lp/decimals.hpp"
#include "formats/lp/model_formats.hpp"
#include "formats/lp/mps_fields.hpp"
#include "formats/lp/written_names.hpp"

namespace infimum::formats {
namespace {

/// A row as MPS states it.
struct RowForm {
  std::string_view type;
  double rhs = 0;
  double range = 0;  ///< Zero for none.
  bool exact = true;
};

/// A reader adds or subtracts the range, so this looks for a side and a width that do not round.
RowForm ranged_form(double lower, double upper) {
  const double width = decimal_sum(upper, -lower);
  for (const double range : {width, std::nextafter(width, 0.0), std::nextafter(width, kInfinity)}) {
    if (decimal_sum(lower, range) == upper) return {"G", lower, range};
    if (decimal_sum(upper, -range) == lower) return {"L", upper, range};
  }
  if (std::abs(lower) < std::abs(upper)) return {"G", lower, width, false};
  return {"L", upper, width, false};
}

/// A range cannot be negative or count as infinite; the upper bound then needs a row of its own.
bool needs_two_rows(double lower, double upper) {
  return std::isfinite(lower) && std::isfinite(upper) &&
         (lower > upper || std::nextafter(upper - lower, kInfinity) >= kInfiniteBound);
}

RowForm row_form(double lower, double upper) {
  if (lower == upper) return {"E", lower};
  if (std::isinf(lower)) return std::isinf(upper) ? RowForm{"N"} : RowForm{"L", upper};
  return std::isinf(upper) ? RowForm{"G", lower} : ranged_form(lower, upper);
}

/// `lp` with the upper bound of each of `rows` moved to a copy of the row.
LinearProgram with_rows_split(LinearProgram lp, const std::vector<Index>& rows) {
  SparseMatrix by_row = transpose(lp.matrix);
  for (const Index i : rows) {
    for (Index k = by_row.start[i]; k < by_row.start[i + 1]; ++k) {
      by_row.index.push_back(by_row.index[k]);
      by_row.value.push_back(by_row.value[k]);
    }
    by_row.start.push_back(static_cast<Index>(by_row.index.size()));
    ++by_row.cols;
    const auto indicator = std::ranges::find(lp.indicators, i, &Indicator::row);
    if (indicator != lp.indicators.end())
      lp.indicators.push_back({by_row.cols - 1, indicator->col, indicator->value});
    lp.row_lower.push_back(-kInfinity);
    lp.row_upper.push_back(std::exchange(lp.row_upper[i], kInfinity));
    if (!lp.row_names.empty()) lp.row_names.emplace_back();
  }
  lp.matrix = transpose(by_row);
  return lp;
}

/// Drops what a number can do without: 0.5 becomes .5, and 1e+07 becomes 1e7.
std::string squeezed(std::string text) {
  const std::size_t first = text.starts_with('-') ? 1 : 0;
  if (text.compare(first, 2, "0.") == 0) text.erase(first, 1);
  if (std::size_t at = text.find('e'); at != std::string::npos) {
    if (text[++at] == '+') text.erase(at, 1);
    if (text[at] == '-') ++at;
    if (text[at] == '0' && at + 1 < text.size()) text.erase(at, 1);
  }
  return text;
}

/// The closest number that fits a fixed field and does not round up to an infinite one.
std::string fixed_number(double value) {
  std::string text = format_number(value);
  if (text.size() > kFixedNumberWidth) text = squeezed(text);
  for (int digits = kFixedNumberWidth; text.size() > kFixedNumberWidth; --digits) {
    text = squeezed(fmt::format("{:.{}g}", value, digits));
  }
  const double rounded = std::abs(parse_number(text));
  const std::string sign = value < 0 ? "-" : "";
  if (std::isinf(rounded)) return sign + "1.79769e308";
  if (rounded >= kInfiniteBound && std::abs(value) < kInfiniteBound) return sign + "9.999999e19";
  return text;
}

class MpsWriter {
 public:
  MpsWriter(OutputFile& out, const LinearProgram& lp, bool fixed, FileMonitor& monitor)
      : out_(out),
        lp_(lp),
        fixed_(fixed),
        monitor_(monitor),
        names_(lp, rule()),
        objective_(names_.objective(lp, rule())) {}

  void write() {
    names_.warn_of_changes(lp_, monitor_);
    if (fixed_) require_short_names();
    const std::string title = written_title(lp_);
    out_ << "NAME" << (title.empty() ? "" : "          ") << title << "\n";
    if (lp_.sense == Sense::maximize) out_ << "OBJSENSE\n    MAX\n";
    write_rows();
    write_columns();
    write_sides();
    heading_ = "BOUNDS\n";
    std::vector<bool> is_semi(lp_.cols());
    for (const Semicontinuous& semi : lp_.semicontinuous) is_semi[semi.col] = true;
    for (Index j = 0; j < lp_.cols(); ++j) is_semi[j] ? write_semi_bounds(j) : write_bounds(j);
    write_sets_and_indicators();
    out_ << "ENDATA\n";
    warn_of_rounding();
  }

 private:
  [[nodiscard]] NameRule rule() const { return fixed_ ? fits_fixed_mps : fits_free_mps; }
  [[nodiscard]] bool is_integer(Index col) const {
    return !lp_.integer.empty() && lp_.integer[col];
  }
  [[nodiscard]] RowForm form(Index row) const {
    return row_form(as_bound(lp_.row_lower[row]), as_bound(lp_.row_upper[row]));
  }

  void require_short_names() const {
    for (const auto* names : {&names_.cols, &names_.rows}) {
      if (std::all_of(names->begin(), names->end(), fits_fixed_mps)) continue;
      throw InputError("the model is too large for the 8-character names of fixed MPS");
    }
  }

  void write_line(std::initializer_list<std::string_view> fields) {
    monitor_.poll();
    out_ << std::exchange(heading_, {}) << mps_line(fields);
  }

  void write_value(std::string_view type, std::string_view first, std::string_view second,
                   double value) {
    const std::string text = fixed_ ? fixed_number(value) : format_number(value);
    if (fixed_ && parse_number(text) != value && rounded_numbers_++ == 0) {
      first_rounding_ = format_number(value) + " to " + text;
    }
    write_line({type, first, second, text});
  }

  void write_rows() {
    out_ << "ROWS\n";
    write_line({"N", objective_});
    for (Index i = 0; i < lp_.rows(); ++i) write_line({form(i).type, names_.rows[i]});
  }

  void write_marker(bool opens) {
    write_line({"", "MARKER", "'MARKER'", "", opens ? "'INTORG'" : "'INTEND'"});
  }

  void write_columns() {
    out_ << "COLUMNS\n";
    const SparseMatrix& a = lp_.matrix;
    for (Index j = 0; j < lp_.cols(); ++j) {
      if (is_integer(j) && (j == 0 || !is_integer(j - 1))) write_marker(true);
      if (lp_.cost[j] != 0 || a.start[j] == a.start[j + 1]) {
        write_value("", names_.cols[j], objective_, lp_.cost[j]);
      }
      for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
        write_value("", names_.cols[j], names_.rows[a.index[k]], a.value[k]);
      }
      if (is_integer(j) && (j + 1 == lp_.cols() || !is_integer(j + 1))) write_marker(false);
    }
  }

  void write_sides() {
    out_ << "RHS\n";
    if (lp_.offset != 0) write_value("", rhs_set_, objective_, -lp_.offset);
    for (Index i = 0; i < lp_.rows(); ++i) {
      if (const double rhs = form(i).rhs; rhs != 0) write_value("", rhs_set_, names_.rows[i], rhs);
    }
    heading_ = "RANGES\n";
    for (Index i = 0; i < lp_.rows(); ++i) {
      const RowForm row = form(i);
      if (row.range != 0) write_value("", "RNG", names_.rows[i], row.range);
      if (!row.exact) ++rounded_ranges_;
    }
  }

  /// States whatever readers disagree on: the lower bound under a negative upper one, and the
  /// upper bound of an integer column.
  void write_bounds(Index col) {
    const double lower = as_bound(lp_.col_lower[col]);
    const double upper = as_bound(lp_.col_upper[col]);
    const std::string& name = names_.cols[col];
    if (lower == upper) return write_value("FX", bound_set_, name, lower);
    if (std::isinf(lower)) {
      write_line({std::isinf(upper) ? "FR" : "MI", bound_set_, name});
    } else if (lower != 0 || upper < 0) {
      write_value("LO", bound_set_, name, lower);
    }
    if (std::isfinite(upper)) {
      write_value("UP", bound_set_, name, upper);
    } else if (is_integer(col) && std::isfinite(lower)) {
      write_line({"PL", bound_set_, name});
    }
  }

  void write_semi_bounds(Index col) {
    constexpr double kNoBound = 1e30;
    write_value("LO", bound_set_, names_.cols[col], std::max(lp_.col_lower[col], -kNoBound));
    write_value("SC", bound_set_, names_.cols[col], std::min(lp_.col_upper[col], kNoBound));
  }

  void write_sets_and_indicators() {
    heading_ = "SOS\n";
    int number = 0;
    for (const OrderedSet& set : lp_.ordered_sets) {
      write_line({set.type == 1 ? "S1" : "S2", fmt::format("set{}", ++number)});
      int weight = 0;
      for (const Index col : set.cols) write_line({"", names_.cols[col], std::to_string(++weight)});
    }
    heading_ = "INDICATORS\n";
    for (const Indicator& indicator : lp_.indicators)
      write_line({"IF", names_.rows[indicator.row], names_.cols[indicator.col],
                  indicator.value ? "1" : "0"});
  }

  void warn_of_rounding() {
    if (rounded_numbers_ > 0) {
      monitor_.warn(0,
                    fmt::format("numbers rounded to the 12 characters of fixed MPS: {}, such as {}",
                                rounded_numbers_, first_rounding_));
    }
    if (rounded_ranges_ > 0) {
      monitor_.warn(0, fmt::format("ranged rows with a bound rounded in its last bit, since MPS "
                                   "stores the width: {}",
                                   rounded_ranges_));
    }
  }

  OutputFile& out_;
  const LinearProgram& lp_;
  bool fixed_;
  FileMonitor& monitor_;
  WrittenNames names_;
  std::string objective_;
  // Some readers take a row's or column's name in the place of a set's for a missing set name.
  std::string rhs_set_ = unused_name("RHS", "RHS", names_.rows);
  std::string bound_set_ = unused_name("BND", "BND", names_.cols);
  std::string_view heading_;  ///< Of a section that is written only if it gets a line.
  std::int64_t rounded_numbers_ = 0;
  std::int64_t rounded_ranges_ = 0;
  std::string first_rounding_;
};

}  // namespace

void write_mps(OutputFile& out, const LinearProgram& lp, bool fixed, FileMonitor& monitor) {
  std::vector<Index> split;
  for (Index i = 0; i < lp.rows(); ++i) {
    if (needs_two_rows(as_bound(lp.row_lower[i]), as_bound(lp.row_upper[i]))) split.push_back(i);
  }
  if (split.empty()) return MpsWriter(out, lp, fixed, monitor).write();
  monitor.warn(0,
               fmt::format("rows written as two, since no range gives their bounds: {}, such as {}",
                           split.size(), quote(lp.row_name(split.front()))));
  MpsWriter(out, with_rows_split(lp, split), fixed, monitor).write();
}

}  // namespace infimum::formats
