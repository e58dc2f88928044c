#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace infimum {

/// The time of each phase, in the order in which they first came.
using PhaseSeconds = std::vector<std::pair<std::string, double>>;

inline void add_seconds(PhaseSeconds& phases, std::string_view name, double seconds) {
  auto phase = std::ranges::find(phases, name, &PhaseSeconds::value_type::first);
  if (phase == phases.end()) phase = phases.emplace(phase, name, 0);
  phase->second += seconds;
}

}  // namespace infimum
