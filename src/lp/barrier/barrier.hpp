// The barrier engine. docs/internals/barrier.md describes it.
#pragma once

#include <functional>
#include <optional>

#include "infimum/lp_solve.hpp"
#include "lp/barrier/kkt_plan.hpp"
#include "lp/engine.hpp"

namespace infimum::lp {

struct BarrierSettings {
  /// If it has been made already, for this model under any scaling.
  std::optional<barrier::KktPlan> plan;
  /// If set, the first interior point that it accepts is the answer, without crossover.
  std::function<bool(LpSolution)> accepts_interior;
};

/// Ignores a starting basis. Throws InputError if the factor does not fit in memory.
[[nodiscard]] LpSolution solve_barrier(const LinearProgram& lp, const EngineSettings& settings,
                                       Monitor& monitor, BarrierSettings barrier,
                                       BarrierUsage& usage);

}  // namespace infimum::lp
