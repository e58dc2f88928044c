#pragma once

#include "base/monitor.hpp"
#include "infimum/linear_program.hpp"
#include "lp/engine.hpp"

namespace infimum::lp {

/// The sparse revised simplex engine; lp/engine.hpp has the contract.
[[nodiscard]] LpSolution solve_simplex(const LinearProgram& lp, const EngineSettings& settings,
                                       Monitor& monitor);

}  // namespace infimum::lp
