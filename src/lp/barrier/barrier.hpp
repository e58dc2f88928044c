// The barrier engine. docs/internals/barrier.md describes it.
#pragma once

#include <optional>

#include "infimum/lp_solve.hpp"
#include "lp/barrier/kkt_plan.hpp"
#include "lp/engine.hpp"

namespace infimum::lp {

struct BarrierSettings {
  /// If it has been made already, for this model under any scaling.
  std::optional<barrier::KktPlan> plan;
  /// If set, the first interior point that it accepts is the answer, without crossover.
  Judge judge;
  double tolerance = 0;  ///< The judge's.
  LinearSolver linear_solver = LinearSolver::automatic;
};

/// Ignores a starting basis.
[[nodiscard]] LpSolution solve_barrier(const LinearProgram& lp, const EngineSettings& settings,
                                       Monitor& monitor, BarrierSettings barrier,
                                       BarrierUsage& usage);

}  // namespace infimum::lp
