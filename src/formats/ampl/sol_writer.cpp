#include <fmt/core.h>

#include <map>

#include "formats/ampl/ampl_files.hpp"
#include "formats/io/output_file.hpp"
#include "formats/io/text.hpp"

namespace infimum::formats {
namespace {

using Suffix = std::map<Index, double>;

// A suffix's kind.
constexpr int kOfColumns = 0;
constexpr int kOfRows = 1;
constexpr int kReal = 4;

/// AMPL's solve_result_num: solved from 0, infeasible from 200, unbounded from 300, at a limit from
/// 400, and failed from 500.
int result_number(const LpResult& result, bool has_point) {
  switch (result.status) {
    case Status::optimal:
      return 0;
    case Status::infeasible:
      return 200;
    case Status::unbounded:
      return 300;
    case Status::numerical_trouble:
      return 500;
    default:
      return has_point ? 400 : 470;
  }
}

void write_suffix(OutputFile& out, int kind, std::string_view name, const Suffix& values) {
  if (values.empty()) return;
  out << fmt::format("suffix {} {} {} 0 0\n{}\n", kind, values.size(), name.size() + 1, name);
  for (const auto& [index, value] : values)
    out << fmt::format("{} {}\n", index, format_number(value));
}

/// Pyomo reads `rc`. JuMP takes the duals of bounds only under Ipopt's two names.
void write_reduced_costs(OutputFile& out, const LinearProgram& lp, const LpResult& result) {
  Suffix all;
  Suffix at_lower;
  Suffix at_upper;
  for (Index j = 0; j < std::ssize(result.reduced_costs); ++j) {
    const double dual = all[j] = result.reduced_costs[j];
    if (dual != 0) ((dual > 0) == (lp.sense == Sense::minimize) ? at_lower : at_upper)[j] = dual;
  }
  write_suffix(out, kOfColumns | kReal, "rc", all);
  write_suffix(out, kOfColumns | kReal, "ipopt_zL_out", at_lower);
  write_suffix(out, kOfColumns | kReal, "ipopt_zU_out", at_upper);
}

/// 1 marks the lower bound, 3 the upper, and 2 both.
void write_conflict(OutputFile& out, int kind, const std::vector<Bound>& bounds) {
  Suffix marks;
  for (const auto [index, side] : bounds) {
    const bool has_both = marks.contains(index);
    marks[index] = has_both ? 2 : side == Side::lower ? 1 : 3;
  }
  write_suffix(out, kind, "iis", marks);
}

}  // namespace

void write_ampl_solution(const std::filesystem::path& path, const NlModel& model,
                         const LpResult& result, bool has_point, std::string_view message,
                         const Conflict* conflict) {
  const LinearProgram& lp = model.lp;
  OutputFile out(path);
  out << message << "\n\nOptions\n";
  out << fmt::format("{}\n", model.options.size() + (model.bound_tolerance ? 2 : 0));
  for (const std::int64_t option : model.options) out << fmt::format("{}\n", option);
  // Pyomo loads a column's suffix only with a value.
  const std::vector<double> x =
      has_point ? result.x : std::vector(conflict != nullptr ? lp.cols() : 0, 0.0);
  const std::vector<double> y = has_point ? result.y : std::vector<double>();
  out << fmt::format("{}\n{}\n{}\n{}\n", lp.rows(), y.size(), lp.cols(), x.size());
  if (model.bound_tolerance) out << format_number(*model.bound_tolerance) << "\n";
  for (const std::vector<double>* values : {&y, &x}) {
    for (const double value : *values) out << format_number(value + 0.0) << "\n";
  }
  out << fmt::format("objno 0 {}\n", result_number(result, has_point));
  // AMPL itself writes binary files, and computes its own reduced costs.
  if (has_point && !model.is_binary) write_reduced_costs(out, lp, result);
  if (conflict != nullptr) {
    write_conflict(out, kOfColumns, conflict->cols);
    write_conflict(out, kOfRows, conflict->rows);
  }
  out.commit();
}

}  // namespace infimum::formats
