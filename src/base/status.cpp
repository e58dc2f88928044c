#include "infimum/status.hpp"

#include <algorithm>
#include <array>

namespace infimum {
namespace {

constexpr std::array<std::string_view, 11> kNames{
    "optimal",           "infeasible", "unbounded", "time_limit", "iteration_limit", "interrupted",
    "numerical_trouble", "done",       "feasible",  "cutoff",     "node_limit"};

}  // namespace

std::string_view to_string(Status status) {
  return kNames.at(static_cast<std::size_t>(status));
}

std::optional<Status> parse_status(std::string_view text) {
  const auto* found = std::find(kNames.begin(), kNames.end(), text);
  if (found == kNames.end()) return std::nullopt;
  return static_cast<Status>(found - kNames.begin());
}

bool is_definite(Status status) {
  return status == Status::optimal || status == Status::infeasible || status == Status::unbounded ||
         status == Status::done || status == Status::feasible;
}

}  // namespace infimum
