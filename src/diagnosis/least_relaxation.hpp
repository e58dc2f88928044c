#pragma once

#include <optional>

#include "diagnosis/subsystem.hpp"
#include "diagnosis/trials.hpp"

namespace infimum::diagnosis {

/// As solve_elastic() on `whole`, which has all members, but quick if the conflicts are local.
[[nodiscard]] std::optional<Repair> least_relaxation(const Subsystem& whole,
                                                     std::vector<Member> conflict, Trials& trials);

}  // namespace infimum::diagnosis
