#include <fmt/core.h>

#include "formats/output_file.hpp"
#include "formats/solution_format.hpp"
#include "infimum/lp_files.hpp"

namespace infimum {
namespace formats {
namespace {

std::string json_string(std::string_view text) {
  std::string result = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') result += '\\';
    if (is_blank(c) && c != ' ') {
      result += fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      result += c;
    }
  }
  return result + '"';
}

/// JSON has no NaN or infinity, and its readers take -0 for the integer 0.
std::string json_value(double value) {
  if (!std::isfinite(value)) return "null";
  return value == 0 ? "0" : format_number(value);
}

std::string json_value(BasisStatus status) {
  return json_string(kBasisStatusNames.at(static_cast<std::size_t>(status)));
}

template <class Value>
void write_object(OutputFile& out, std::string_view indent, std::string_view name,
                  const std::vector<std::string>& keys, const std::vector<Value>& values) {
  if (values.size() != keys.size()) {
    throw InputError(fmt::format("the solution's {} has {} entries, but the model needs {}", name,
                                 values.size(), keys.size()));
  }
  out << indent << json_string(name) << ": {";
  for (std::size_t k = 0; k < keys.size(); ++k) {
    out << (k == 0 ? "\n  " : ",\n  ") << indent << json_string(keys[k]) << ": "
        << json_value(values[k]);
  }
  out << "\n" << indent << "}";
}

void write_members(OutputFile& out, const LinearProgram& lp, const LpSolution& solution) {
  const auto cols = solution_keys(lp.col_names, lp.cols(), "C");
  const auto rows = solution_keys(lp.row_names, lp.rows(), "R");
  const auto write_numbers = [&](std::string_view name, const std::vector<std::string>& keys,
                                 const std::vector<double>& values, Status due_with) {
    if (values.empty() && !(keys.empty() && solution.status == due_with)) return;
    write_object(out << ",\n", "  ", name, keys, values);
  };
  out << "  \"format_version\": " << std::to_string(kSolutionFormatVersion) << ",\n"
      << "  \"status\": " << json_string(to_string(solution.status)) << ",\n"
      << "  \"objective\": " << json_value(solution.objective);
  write_numbers("x", cols, solution.x, Status::optimal);
  write_numbers("reduced_costs", cols, solution.reduced_costs, Status::optimal);
  write_numbers("y", rows, solution.y, Status::optimal);
  if (solution.status == Status::unbounded) {
    write_numbers("ray", cols, solution.primal_ray, Status::unbounded);
  } else if (solution.status == Status::infeasible) {
    write_numbers("ray", rows, solution.dual_ray, Status::infeasible);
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
