// Many linear programs, side by side.
#pragma once

#include <exception>
#include <span>
#include <vector>

#include "infimum/simplex_solver.hpp"

namespace infimum {

struct BatchResult : LpResult {
  /// What the solve of this model threw, if anything: an InputError or a DeviceError.
  std::exception_ptr error;
};

/// Solves each model on one thread, and a limit holds for each. The threads share the models out,
/// or else the accelerators that LpOptions::device lists. An accelerator loads its next model while
/// it pivots on one, unless there is a time limit. If it fails, the others take its models, with a
/// warning in their evidence. Throws InputError for an invalid option. Of `control`, only the stop
/// token counts.
[[nodiscard]] std::vector<BatchResult> solve_all(std::span<SimplexSolver* const> models,
                                                 const LpOptions& options = {},
                                                 const Control& control = {});

}  // namespace infimum
