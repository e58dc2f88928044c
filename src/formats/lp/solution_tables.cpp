// Solutions and ranges as tables for people and for other programs.
#include <fmt/core.h>

#include "formats/io/compression.hpp"
#include "formats/io/output_file.hpp"
#include "formats/io/spreadsheet.hpp"
#include "formats/lp/solution_format.hpp"
#include "infimum/lp_files.hpp"
#include "infimum/lp_ranging.hpp"

namespace infimum {
namespace formats {
namespace {

/// Empty where there is none. A spreadsheet would take "-inf" for a formula.
std::string number_cell(double value) {
  return std::isfinite(as_bound(value)) ? format_number(value + 0.0) : "";
}

/// Calls cells(is_row, index) for the rest of each line.
template <class Cells>
void write_named_lines(const std::filesystem::path& path, const LinearProgram& lp,
                       std::string_view headings, const Cells& cells) {
  const std::array names{solution_keys(lp.col_names, lp.cols(), "C"),
                         solution_keys(lp.row_names, lp.rows(), "R")};
  OutputFile out(path);
  if (!std::ranges::all_of(names[0], is_ascii) || !std::ranges::all_of(names[1], is_ascii))
    out << kByteOrderMark;
  out << "kind,name," << headings << "\n";
  for (const bool is_row : {false, true}) {
    const std::vector<std::string>& own = names.at(is_row ? 1 : 0);
    for (Index k = 0; k < std::ssize(own); ++k) {
      out << (is_row ? "row," : "column,") << text_cell(own[k]);
      for (const double number : cells(is_row, k)) out << "," << number_cell(number);
      out << "\n";
    }
  }
  out.commit();
}

void write_sol(const std::filesystem::path& path, const LinearProgram& lp,
               const LpSolution& solution) {
  OutputFile out(path);
  out << fmt::format("# Status = {}\n# Objective value = {}\n", to_string(solution.status),
                     format_number(solution.objective + 0.0));
  std::vector<std::string> names = solution_keys(lp.col_names, lp.cols(), "C");
  for (Index j = 0; j < lp.cols(); ++j) {
    std::ranges::replace_if(names[j], is_blank, ' ');
    out << names[j] << " " << format_number(solution.x[j] + 0.0) << "\n";
  }
  out.commit();
}

}  // namespace
}  // namespace formats

void require_values_extension(const std::filesystem::path& path) {
  const std::string extension = formats::format_extension(path);
  if (extension != ".csv" && extension != ".sol" && !extension.empty())
    throw InputError(path.string(), 0, "the name does not tell the format; end it in .csv or .sol");
}

void write_values(const std::filesystem::path& path, const LinearProgram& lp,
                  const LpSolution& solution) {
  validate(lp);
  require_values_extension(path);
  if (std::ssize(solution.x) != lp.cols() || std::isnan(solution.objective))
    throw InputError(path.string(), 0, "the solution has no point of this model");
  if (formats::format_extension(path) != ".csv") return formats::write_sol(path, lp, solution);
  const auto at = [](const std::vector<double>& values, Index k) {
    return k < std::ssize(values) ? values[k] : std::nan("");
  };
  formats::write_named_lines(path, lp, "value,dual,lower,upper", [&](bool is_row, Index k) {
    return is_row ? std::array{at(solution.row_activity, k), at(solution.y, k), lp.row_lower[k],
                               lp.row_upper[k]}
                  : std::array{solution.x[k], at(solution.reduced_costs, k), lp.col_lower[k],
                               lp.col_upper[k]};
  });
}

void write_ranging(const std::filesystem::path& path, const LinearProgram& lp,
                   const Ranging& ranges) {
  if (std::ssize(ranges.cols) != lp.cols() || std::ssize(ranges.rows) != lp.rows())
    throw InputError(path.string(), 0, "the ranges are not of this model");
  formats::write_named_lines(
      path, lp, "value,dual,current,lowest,highest", [&](bool is_row, Index k) {
        const Sensitivity& own = is_row ? ranges.rows[k] : ranges.cols[k];
        return std::array{own.value, own.dual, own.current, own.lowest, own.highest};
      });
}

}  // namespace infimum
