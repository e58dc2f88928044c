#pragma once

#include <utility>
#include <vector>

#include "infimum/lp_solution.hpp"
#include "lp/presolve/postsolve_stack.hpp"

namespace infimum::lp {

/// Maps answers for a presolved model back to the model that presolve was given.
class Postsolve {
 public:
  /// Where the rows, or the columns, of the presolved model come from.
  struct Origin {
    Index total = 0;
    std::vector<Index> kept;
  };

  Postsolve() = default;
  Postsolve(presolve::PostsolveStack stack, Origin rows, Origin cols)
      : stack_(std::move(stack)), rows_(std::move(rows)), cols_(std::move(cols)) {}

  /// Takes and returns an engine's answer. Optimal: x, y and the basis. Infeasible: dual_ray.
  /// Unbounded: x and primal_ray. Otherwise: x and the basis, where present.
  /// Sets `*needs_pivots` if x and y are optimal, but the basis may not be the one that gives them.
  [[nodiscard]] LpSolution restore(const LpSolution& reduced, bool* needs_pivots = nullptr) const;

  [[nodiscard]] const std::vector<Index>& kept_rows() const { return rows_.kept; }
  [[nodiscard]] const std::vector<Index>& kept_cols() const { return cols_.kept; }

 private:
  presolve::PostsolveStack stack_;
  Origin rows_;
  Origin cols_;
};

}  // namespace infimum::lp
