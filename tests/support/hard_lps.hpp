#pragma once

#include <string>
#include <vector>

#include "infimum/linear_program.hpp"
#include "infimum/status.hpp"

namespace infimum::testing {

struct KnownLp {
  std::string name;
  LinearProgram lp;
  Status status = Status::optimal;
  double objective = 0;  ///< For an optimal model.
};

/// Models on which a textbook simplex method cycles or takes exponentially many steps, each with
/// its dual, which does the same to the dual method.
[[nodiscard]] std::vector<KnownLp> hard_lps();

}  // namespace infimum::testing
