// The dense tableau simplex method, for small or dense models. docs/internals/tableau.md describes
// it.
#pragma once

#include <cstddef>

#include "base/monitor.hpp"
#include "infimum/linear_program.hpp"
#include "lp/engine.hpp"

namespace infimum::lp {

/// Choices that change the path to the answer, but not the answer.
struct TableauTuning {
  /// Pivots that are applied at once, up to 64; 0 chooses from the model's size.
  Index delay = 0;
  /// Degenerate steps in a row after which Bland's rule takes over, until a step makes progress.
  Index stall_limit = 500;
};

[[nodiscard]] LpSolution solve_tableau(const LinearProgram& lp, const EngineSettings& settings,
                                       Monitor& monitor, const TableauTuning& tuning = {});

/// The most memory that solve_tableau() takes for a model of this size.
[[nodiscard]] std::size_t tableau_bytes(Index rows, Index cols);

}  // namespace infimum::lp
