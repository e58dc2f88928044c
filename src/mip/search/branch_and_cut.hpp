// Presolve, the root, restarts and the tree. docs/internals/mip.md describes them.
#pragma once

#include "base/monitor.hpp"
#include "infimum/lp_solve.hpp"
#include "mip/search/settings.hpp"

namespace infimum::mip {

struct Outcome : Standing {
  /// `optimal`: the gap is closed. `infeasible`: no solution is below the limit. `unbounded`: the
  /// relaxation is. `feasible`: the target is met. The work limit counts as `node_limit`.
  Status status = Status::numerical_trouble;
  LpSize reduced;  ///< After the first presolve.
  LpMethod root_method = LpMethod::simplex;
  double presolve_seconds = 0;
  std::int64_t cuts = 0;
  std::int64_t restarts = 0;
  bool has_dropped_known = false;  ///< The first presolve has, so the debug mode saw nothing.
};

/// Takes the integer working form, and a verifier for its points.
[[nodiscard]] Outcome branch_and_cut(const LinearProgram& lp, const Verifier& verify,
                                     const Settings& settings, Monitor& monitor);

}  // namespace infimum::mip
