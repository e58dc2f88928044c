#pragma once

#include <optional>

#include "diagnosis/subsystem.hpp"
#include "diagnosis/trials.hpp"

namespace infimum::diagnosis {

/// The least relaxation of a subsystem, in the numbers of the whole model. Empty if a limit came
/// first, or if no move of the bounds helps.
[[nodiscard]] std::optional<Repair> solve_elastic(const Subsystem& system, Trials& trials);

/// The same for a linear program, by column generation. Only the bounds of the variables marked in
/// `is_first` are elastic at first, and the duals price the others. Empty if that does not settle
/// it.
[[nodiscard]] std::optional<Repair> price_elastic(const Subsystem& system,
                                                  const std::vector<bool>& is_first,
                                                  Trials& trials);

}  // namespace infimum::diagnosis
