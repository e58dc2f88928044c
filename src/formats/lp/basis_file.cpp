// MPS basis files. Rows are basic and columns at their lower bound, unless a line says otherwise:
// XU or XL makes a column basic and puts a row's activity at its upper or lower bound; UL or LL
// puts a column at that bound.
#include <fmt/core.h>

#include "formats/io/line_reader.hpp"
#include "formats/io/output_file.hpp"
#include "formats/io/text.hpp"
#include "formats/lp/mps_fields.hpp"
#include "formats/lp/name_table.hpp"
#include "formats/lp/written_names.hpp"

namespace infimum {
namespace formats {
namespace {

/// `wanted` if that bound exists, and otherwise the place that a nonbasic variable can take.
BasisStatus nonbasic_status(BasisStatus wanted, double lower, double upper) {
  const bool has_lower = lower > -kInfiniteBound;
  const bool has_upper = upper < kInfiniteBound;
  if (has_lower && has_upper) return wanted;
  if (has_lower) return BasisStatus::at_lower;
  return has_upper ? BasisStatus::at_upper : BasisStatus::at_zero;
}

bool has_space(std::string_view name) {
  return name.find(' ') != std::string_view::npos;
}

/// COIN-OR knows a name only without its spaces, so they are dropped unless that name is taken.
std::vector<std::string> basis_names(std::vector<std::string> names, Index count,
                                     std::string_view prefix) {
  names.resize(count);
  NameTable taken;
  for (const std::string& name : names) taken.insert(name);
  for (std::string& name : names) {
    const bool clashes = std::erase(name, ' ') > 0 && taken.find(name) != kNotFound;
    if (clashes || !is_plain_name(name)) name.clear();
  }
  return distinct_names(std::move(names), prefix);
}

/// The columns or the rows of the model, while a basis is read.
class NamedVariables {
 public:
  NamedVariables(const std::vector<std::string>& names, Index count, std::string_view prefix)
      : names_(basis_names(names, count, prefix)), listed_(count) {
    for (Index k = 0; k < std::ssize(names); ++k) {
      if (has_space(names[k]) && spaced_.insert(names[k]) == std::ssize(spaced_index_)) {
        spaced_index_.push_back(k);
      }
    }
  }

  [[nodiscard]] Index find(std::string_view name) const {
    if (!has_space(name)) return names_.find(name);
    const Index slot = spaced_.find(name);
    return slot == kNotFound ? kNotFound : spaced_index_[slot];
  }

  void list(Index index, const LineReader& lines) {
    if (listed_[index]) lines.fail(quote(names_[index]) + " is listed twice");
    listed_[index] = true;
  }

 private:
  NameTable names_;
  std::vector<bool> listed_;
  NameTable spaced_;  ///< The names with spaces, which other writers keep in fixed columns.
  std::vector<Index> spaced_index_;
};

class BasisReader {
 public:
  BasisReader(const std::filesystem::path& path, const LinearProgram& lp)
      : lines_(path, {}),
        lp_(lp),
        cols_(lp.col_names, lp.cols(), "C"),
        rows_(lp.row_names, lp.rows(), "R") {}

  Basis read() && {
    basis_.rows.assign(lp_.rows(), BasisStatus::basic);
    basis_.cols.resize(lp_.cols());
    for (Index j = 0; j < lp_.cols(); ++j) place_column(j, BasisStatus::at_lower);
    while (lines_.next()) {
      const MpsFields words = free_fields(lines_.line());
      if (words.count == 0 || words[0].starts_with('*') || is_keyword(words[0], "name")) continue;
      if (is_keyword(words[0], "endata")) {
        lines_.verify_rest();
        return std::move(basis_);
      }
      read_line(words);
    }
    lines_.fail("the file ends before ENDATA; it may be truncated");
  }

 private:
  void place_column(Index col, BasisStatus wanted) {
    basis_.cols[col] = nonbasic_status(wanted, lp_.col_lower[col], lp_.col_upper[col]);
  }

  void read_line(const MpsFields& words) {
    if (!is_any_keyword(words[0], {"xu", "xl", "ul", "ll"})) {
      lines_.fail("expected XU, XL, UL or LL, but found " + quote(words[0]));
    }
    const auto fields = fixed_fields(lines_.line());
    if (fields && fields->count != words.count && apply(*fields).empty()) return;
    if (const std::string fault = apply(words); !fault.empty()) lines_.fail(fault);
  }

  /// Returns the fault of a line that does not fit. A value may follow the names, and is not used.
  std::string apply(const MpsFields& fields) {
    const bool is_exchange = fields.count > 0 && to_lower(fields[0].front()) == 'x';
    if (fields.count < (is_exchange ? 3U : 2U)) return "a name is missing";
    const Index col = cols_.find(fields[1]);
    if (col == kNotFound) return "the model has no column " + quote(fields[1]);
    const Index row = is_exchange ? rows_.find(fields[2]) : 0;
    if (row == kNotFound) return "the model has no row " + quote(fields[2]);
    const BasisStatus side =
        is_any_keyword(fields[0], {"xu", "ul"}) ? BasisStatus::at_upper : BasisStatus::at_lower;
    cols_.list(col, lines_);
    if (is_exchange) {
      rows_.list(row, lines_);
      basis_.cols[col] = BasisStatus::basic;
      basis_.rows[row] = nonbasic_status(side, lp_.row_lower[row], lp_.row_upper[row]);
    } else {
      place_column(col, side);
    }
    return {};
  }

  LineReader lines_;
  const LinearProgram& lp_;
  NamedVariables cols_;
  NamedVariables rows_;
  Basis basis_;
};

void require_basis_of(const LinearProgram& lp, const Basis& basis) {
  const auto basics = std::count(basis.cols.begin(), basis.cols.end(), BasisStatus::basic) +
                      std::count(basis.rows.begin(), basis.rows.end(), BasisStatus::basic);
  if (std::ssize(basis.cols) != lp.cols() || std::ssize(basis.rows) != lp.rows() ||
      basics != lp.rows()) {
    throw InputError(fmt::format(
        "a basis of {} columns and {} rows with {} basic does not fit {} columns and {} rows",
        basis.cols.size(), basis.rows.size(), basics, lp.cols(), lp.rows()));
  }
}

}  // namespace
}  // namespace formats

Basis read_basis(const std::filesystem::path& path, const LinearProgram& lp) {
  return formats::BasisReader(path, lp).read();
}

void write_basis(const std::filesystem::path& path, const LinearProgram& lp, const Basis& basis) {
  formats::require_basis_of(lp, basis);
  const auto cols = formats::basis_names(lp.col_names, lp.cols(), "C");
  const auto rows = formats::basis_names(lp.row_names, lp.rows(), "R");
  formats::OutputFile out(path);
  out << "NAME          " << formats::written_title(lp) << "\n";
  Index row = 0;
  for (Index j = 0; j < lp.cols(); ++j) {
    if (basis.cols[j] == BasisStatus::basic) {
      while (basis.rows[row] == BasisStatus::basic) ++row;
      const bool at_upper = basis.rows[row] == BasisStatus::at_upper;
      out << formats::mps_line({at_upper ? "XU" : "XL", cols[j], rows[row++]});
    } else if (basis.cols[j] == BasisStatus::at_upper) {
      // COIN-OR skips a line without a second name, and writes this one itself.
      out << formats::mps_line({"UL", cols[j], "_dummy_"});
    }
  }
  out << "ENDATA\n";
  out.commit();
}

}  // namespace infimum
