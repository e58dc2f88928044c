#pragma once

#include <vector>

#include "lp/presolve/problem.hpp"

namespace infimum::lp::presolve {

/// `line` is `ratio` times `first`, the earliest line of its kind.
struct Multiple {
  Index first;
  Index line;
  double ratio;
};

/// Both find multiples by hashing, in linear time, and list them by `line`.
[[nodiscard]] std::vector<Multiple> find_parallel_rows(const Problem& problem);
[[nodiscard]] std::vector<Multiple> find_parallel_columns(const Problem& problem);

}  // namespace infimum::lp::presolve
