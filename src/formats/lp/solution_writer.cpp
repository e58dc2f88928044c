#include <fmt/core.h>

#include "formats/io/json_text.hpp"
#include "formats/io/output_file.hpp"
#include "formats/lp/solution_format.hpp"
#include "infimum/lp_files.hpp"

namespace infimum {
namespace formats {
namespace {

void append_json(std::string& json, std::string_view text) {
  append_json_string(json, text);
}

/// JSON has no NaN or infinity, and its readers take -0 for the integer 0.
void append_json(std::string& json, double value) {
  if (value == 0 || !std::isfinite(value)) {
    json += value == 0 ? "0" : "null";
  } else {
    json += format_number(value);
  }
}

void append_json(std::string& json, BasisStatus status) {
  append_json(json, kBasisStatusNames.at(static_cast<std::size_t>(status)));
}

template <class Value>
std::string to_json(Value value) {
  std::string json;
  append_json(json, value);
  return json;
}

/// The names themselves where they can serve as keys, which spares a large model a copy of them.
const std::vector<std::string>& keys_of(const std::vector<std::string>& names, Index count,
                                        std::string_view prefix, std::vector<std::string>& made) {
  const auto is_usable = [](const std::string& name) { return !name.empty() && is_ascii(name); };
  if (std::ssize(names) == count && std::all_of(names.begin(), names.end(), is_usable) &&
      are_surely_distinct(names)) {
    return names;
  }
  return made = solution_keys(names, count, prefix);
}

template <class Value>
void write_object(OutputFile& out, std::string_view indent, std::string_view name,
                  const std::vector<std::string>& keys, const std::vector<Value>& values) {
  if (values.size() != keys.size()) {
    throw InputError(fmt::format("the solution's {} has {} entries, but the model needs {}", name,
                                 values.size(), keys.size()));
  }
  out << indent << to_json(name) << ": {";
  const std::string separator = ",\n  " + std::string(indent);
  std::string member;
  for (std::size_t k = 0; k < keys.size(); ++k) {
    member = std::string_view(separator).substr(k == 0 ? 1 : 0);
    append_json(member, keys[k]);
    member += ": ";
    append_json(member, values[k]);
    out << member;
  }
  out << "\n" << indent << "}";
}

void write_members(OutputFile& out, const LinearProgram& lp, const LpSolution& solution) {
  std::vector<std::string> made_cols;
  std::vector<std::string> made_rows;
  const auto& cols = keys_of(lp.col_names, lp.cols(), "C", made_cols);
  const auto& rows = keys_of(lp.row_names, lp.rows(), "R", made_rows);
  const auto write_numbers = [&](std::string_view name, const std::vector<std::string>& keys,
                                 const std::vector<double>& values, Status due_with) {
    if (values.empty() && !(keys.empty() && solution.status == due_with)) return;
    write_object(out << ",\n", "  ", name, keys, values);
  };
  out << "  \"format_version\": " << std::to_string(kSolutionFormatVersion) << ",\n"
      << "  \"status\": " << to_json(to_string(solution.status)) << ",\n"
      << "  \"objective\": " << to_json(solution.objective);
  if (const auto& search = solution.search) {
    out << ",\n  \"integer\": true,\n  \"bound\": " << to_json(search->bound)
        << ",\n  \"gap\": " << to_json(search->gap)
        << ",\n  \"nodes\": " << std::to_string(search->nodes);
  }
  write_numbers("x", cols, solution.x, Status::optimal);
  write_numbers("reduced_costs", cols, solution.reduced_costs, Status::optimal);
  write_numbers("y", rows, solution.y, Status::optimal);
  if (solution.status == Status::unbounded) {
    write_numbers("ray", cols, solution.primal_ray, Status::unbounded);
  } else if (solution.status == Status::infeasible) {
    write_numbers("ray", rows, solution.dual_ray, Status::infeasible);
  }
  if (const auto& exact = solution.exact) {
    const auto write_fractions = [&](std::string_view name, const std::vector<std::string>& keys,
                                     const std::vector<std::string>& values) {
      if (keys.empty() || !values.empty()) write_object(out << ",\n", "  ", name, keys, values);
    };
    if (solution.status == Status::infeasible) {
      write_fractions("ray_exact", rows, exact->ray);
    } else {
      if (!exact->objective.empty())
        out << ",\n  \"objective_exact\": " << to_json(exact->objective);
      write_fractions("x_exact", cols, exact->x);
    }
    if (solution.status == Status::optimal) write_fractions("y_exact", rows, exact->y);
    if (solution.status == Status::unbounded) write_fractions("ray_exact", cols, exact->ray);
  }
  if (solution.basis.empty()) return;
  write_object(out << ",\n  \"basis\": {\n", "    ", "columns", cols, solution.basis.cols);
  write_object(out << ",\n", "    ", "rows", rows, solution.basis.rows);
  out << "\n  }";
}

}  // namespace
}  // namespace formats

void write_solution(const std::filesystem::path& path, const LinearProgram& lp,
                    const LpSolution& solution) {
  formats::OutputFile out(path);
  formats::write_members(out << "{\n", lp, solution);
  out << "\n}\n";
  out.commit();
}

}  // namespace infimum
