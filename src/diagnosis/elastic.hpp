#pragma once

#include <optional>

#include "diagnosis/subsystem.hpp"
#include "diagnosis/trials.hpp"

namespace infimum::diagnosis {

/// The least relaxation of `whole`, a subsystem with all members. `conflict` says where to begin.
/// Empty if a limit came first, or if no move of the bounds helps.
[[nodiscard]] std::optional<Repair> least_relaxation(const Subsystem& whole,
                                                     std::span<const Member> conflict,
                                                     Trials& trials);

}  // namespace infimum::diagnosis
