// What the driver and an engine agree on.
//
// An engine takes a model in working form without crossed bounds, perhaps with no rows or no
// columns, and returns an unchecked LpSolution for it. It fills x, y and the basis for `optimal`,
// dual_ray for `infeasible`, x and primal_ray for `unbounded`, and x and the basis wherever it has
// them. The driver derives the objective, the row activities and the reduced costs.
#pragma once

#include <functional>

#include "infimum/linear_program.hpp"
#include "infimum/lp_options.hpp"
#include "infimum/lp_solution.hpp"

namespace infimum::lp {

class SimplexState;
struct UserTolerance;

/// Watches the sparse simplex, and may end it with `numerical_trouble` in favour of another engine.
class StopCallback {
 public:
  /// Asked before every step.
  virtual bool should_stop(const SimplexState& state) = 0;
  virtual ~StopCallback() = default;
};

/// Holds an answer that has no basis against the check. Returns its worst figure as a multiple of
/// the tolerance, so that at most 1 means it is accepted.
using Judge = std::function<double(LpSolution)>;

struct EngineSettings {
  double primal_tolerance = 1e-7;  ///< Absolute violation of a bound.
  double dual_tolerance = 1e-7;    ///< Absolute violation of a reduced cost's sign.
  /// A proof that the model misses feasibility by no more than this is ignored.
  double negligible_infeasibility = 1e-7;
  SimplexVariant variant = SimplexVariant::automatic;
  int threads = 1;
  /// Set after a failed check: pivot more strictly and refactor sooner.
  bool careful = false;
  /// Sized for the model, with as many basic entries as rows; it may be singular.
  const Basis* start = nullptr;
  /// The start is a few pivots from the end, so pricing weights would not pay, and perturbation,
  /// flips or a dual phase 1 would lead away from it.
  bool is_nearly_optimal = false;
  /// Set if the basis and its weights are kept from an earlier run. The dual method then perturbs
  /// only if it stalls, and proves bounds to this tolerance.
  const UserTolerance* reoptimization = nullptr;
  /// The caller recomputes any Farkas ray, and does not need an optimum's last digits. Updated
  /// factors and values then stand for as long as their residuals are small.
  bool trusts_updates = false;
  /// The dual simplex throws Halt once it has proved cost·x to be above this.
  double cutoff = kInfinity;
  StopCallback* stop_callback = nullptr;
};

}  // namespace infimum::lp
