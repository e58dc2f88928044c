#pragma once

#include <optional>
#include <string_view>

namespace infimum {

/// How a run ended.
enum class Status {
  optimal,
  infeasible,
  unbounded,
  time_limit,
  iteration_limit,
  interrupted,
  numerical_trouble,
  done,      ///< Finished work that optimises nothing.
  feasible,  ///< A feasible point, or a jump to one, at which the user asked to stop.
  cutoff,    ///< The optimum is worse than the cutoff of SimplexSolver::reoptimize.
  node_limit,
};

[[nodiscard]] std::string_view to_string(Status status);
[[nodiscard]] std::optional<Status> parse_status(std::string_view text);

/// True if the run answered its question, false if it stopped short.
[[nodiscard]] bool is_definite(Status status);

}  // namespace infimum
