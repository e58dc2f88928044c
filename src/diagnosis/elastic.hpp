#pragma once

#include <optional>

#include "diagnosis/subsystem.hpp"
#include "diagnosis/trials.hpp"

namespace infimum::diagnosis {

/// The least relaxation of a subsystem, in the numbers of the whole model. Empty if a limit came
/// first, or if no move of the bounds helps.
[[nodiscard]] std::optional<Repair> solve_elastic(const Subsystem& system, Trials& trials);

}  // namespace infimum::diagnosis
