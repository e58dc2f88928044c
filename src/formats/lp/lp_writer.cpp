#include "formats/io/text.hpp"
#include "formats/lp/lp_lexer.hpp"
#include "formats/lp/lp_stand_ins.hpp"
#include "formats/lp/model_formats.hpp"
#include "formats/lp/written_names.hpp"

namespace infimum::formats {
namespace {

/// The names that CPLEX documents, less those that some other reader trips over.
bool fits_lp(std::string_view name) {
  constexpr std::size_t kLongestName = 255;
  const auto is_allowed = [](char c) {
    return (to_lower(c) >= 'a' && to_lower(c) <= 'z') || is_digit(c) ||
           std::string_view("_(),.!\"#$%&;?@'`{}|~").find(c) != std::string_view::npos;
  };
  const bool like_number =
      is_digit(name.front()) || name.front() == '.' || name.front() == ';' ||
      (to_lower(name.front()) == 'e' && name.size() > 1 && is_digit(name[1])) ||
      is_any_keyword(name.substr(0, 3), {"inf", "nan"});
  return name.size() <= kLongestName && std::all_of(name.begin(), name.end(), is_allowed) &&
         !like_number && lp_section_of(name) == LpSection::none &&
         !is_any_keyword(name, {"free", "subject", "such", "lazy", "user", "int"}) &&
         !name.starts_with(kRangeColumnPrefix) && name != kConstantColumn;
}

class LpWriter {
 public:
  LpWriter(OutputFile& out, const LinearProgram& lp, FileMonitor& monitor)
      : out_(out), lp_(lp), monitor_(monitor), names_(lp, fits_lp), indicators_(lp.rows()) {
    for (const Indicator& indicator : lp.indicators) indicators_[indicator.row] = &indicator;
  }

  void write() {
    names_.warn_of_changes(lp_, monitor_);
    if (const std::string title = written_title(lp_); !title.empty()) {
      out_ << "\\ Problem name: " << title << "\n";
    }
    write_objective();
    out_ << "Subject To\n";
    const SparseMatrix by_row = transpose(lp_.matrix);
    for (Index i = 0; i < lp_.rows(); ++i) write_row(by_row, i);
    out_ << "Bounds\n";
    for (Index j = 0; j < lp_.cols(); ++j) {
      write_bounds(names_.cols[j], as_bound(lp_.col_lower[j]), as_bound(lp_.col_upper[j]));
    }
    if (lp_.offset != 0) write_bounds(std::string(kConstantColumn), 1, 1);
    for (const Index i : ranged_rows_) {
      write_bounds(range_column(i), lp_.row_lower[i], lp_.row_upper[i]);
    }
    write_integers();
    write_semis_and_sets();
    out_ << "End\n";
  }

 private:
  static std::string range_column(Index row) {
    return std::string(kRangeColumnPrefix) + std::to_string(row + 1);
  }

  void put(const std::string& text) {
    constexpr std::size_t kLineWidth = 100;
    monitor_.poll();
    if (width_ > 0 && width_ + text.size() >= kLineWidth) end_line();
    out_ << " " << text;
    width_ += text.size() + 1;
  }

  void end_line() {
    out_ << "\n";
    width_ = 0;
  }

  void put_term(double value, const std::string& name) {
    const std::string size = std::abs(value) == 1 ? "" : format_number(std::abs(value)) + " ";
    put((value < 0 ? "- " : "+ ") + size + name);
  }

  /// Readers number the columns as they meet them, so the objective lists them all.
  void write_objective() {
    out_ << (lp_.sense == Sense::maximize ? "Maximize\n" : "Minimize\n");
    put(names_.objective(lp_, fits_lp) + ":");
    for (Index j = 0; j < lp_.cols(); ++j) put_term(lp_.cost[j], names_.cols[j]);
    if (lp_.offset != 0) put_term(lp_.offset, std::string(kConstantColumn));
    end_line();
  }

  void write_row(const SparseMatrix& by_row, Index row) {
    put(names_.rows[row] + ":");
    if (const Indicator* indicator = indicators_[row])
      put(names_.cols[indicator->col] + (indicator->value ? " = 1 ->" : " = 0 ->"));
    for (Index k = by_row.start[row]; k < by_row.start[row + 1]; ++k) {
      put_term(by_row.value[k], names_.cols[by_row.index[k]]);
    }
    if (by_row.start[row] == by_row.start[row + 1] && lp_.cols() > 0) put_term(0, names_.cols[0]);
    const double lower = as_bound(lp_.row_lower[row]);
    const double upper = as_bound(lp_.row_upper[row]);
    if (lower == upper) {
      put("= " + format_number(lower));
    } else if (std::isinf(upper)) {
      put(">= " + (std::isinf(lower) ? "-1e+30" : format_number(lower)));
    } else if (std::isinf(lower)) {
      put("<= " + format_number(upper));
    } else {
      put("- " + range_column(row) + " = 0");
      ranged_rows_.push_back(row);
    }
    end_line();
  }

  void write_bounds(const std::string& name, double lower, double upper) {
    if (lower == 0 && std::isinf(upper)) return;
    if (lower == upper) {
      put(name + " = " + format_number(lower));
    } else if (std::isinf(upper)) {
      put(name + (std::isinf(lower) ? " free" : " >= " + format_number(lower)));
    } else {
      put(format_number(lower) + " <= " + name + " <= " + format_number(upper));
    }
    end_line();
  }

  void write_integers() {
    if (std::find(lp_.integer.begin(), lp_.integer.end(), true) == lp_.integer.end()) return;
    out_ << "Generals\n";
    for (Index j = 0; j < lp_.cols(); ++j) {
      if (lp_.integer[j]) put(names_.cols[j]);
    }
    end_line();
  }

  void write_semis_and_sets() {
    if (!lp_.semicontinuous.empty()) {
      out_ << "Semi-continuous\n";
      for (const Semicontinuous& semi : lp_.semicontinuous) put(names_.cols[semi.col]);
      end_line();
    }
    if (!lp_.ordered_sets.empty()) out_ << "SOS\n";
    int number = 0;
    for (const OrderedSet& set : lp_.ordered_sets) {
      put("set" + std::to_string(++number) + ": S" + std::to_string(set.type) + "::");
      int weight = 0;
      for (const Index col : set.cols) put(names_.cols[col] + ":" + std::to_string(++weight));
      end_line();
    }
  }

  OutputFile& out_;
  const LinearProgram& lp_;
  FileMonitor& monitor_;
  WrittenNames names_;
  std::vector<const Indicator*> indicators_;  ///< By row.
  std::vector<Index> ranged_rows_;
  std::size_t width_ = 0;
};

}  // namespace

void write_lp(OutputFile& out, const LinearProgram& lp, FileMonitor& monitor) {
  LpWriter(out, lp, monitor).write();
}

}  // namespace infimum::formats
