// The two files of the AMPL solver protocol (Gay, "Writing .nl Files" and "Hooking Your Solver to
// AMPL"), for linear and integer models.
#pragma once

#include <optional>

#include "infimum/lp_explain.hpp"
#include "infimum/lp_files.hpp"

namespace infimum::formats {

struct NlModel {
  LinearProgram lp;
  std::vector<double> start;  ///< Empty, or a value or NaN for each column.
  bool is_binary = false;
  // The .sol file repeats these.
  std::vector<std::int64_t> options;
  std::optional<double> bound_tolerance;
};

/// Takes names from the .row and .col files beside it, if there are any.
[[nodiscard]] NlModel read_nl(const std::filesystem::path& path, const FileOptions& options);

/// A client takes any point for a solution, so `has_point` says if it is one. `conflict` may be
/// null.
void write_ampl_solution(const std::filesystem::path& path, const NlModel& model,
                         const LpResult& result, bool has_point, std::string_view message,
                         const Conflict* conflict);

}  // namespace infimum::formats
