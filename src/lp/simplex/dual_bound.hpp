// What a basis proves to the user's tolerance. The settings must be those of a reoptimization.
#pragma once

#include "lp/simplex/state.hpp"
#include "lp/simplex/user_tolerance.hpp"

namespace infimum::lp {

/// A lower bound on cost·x over the model's true costs and bounds, or -infinity, from the duals of
/// the present basis. It holds however inaccurate those are, and changes no value of the state.
[[nodiscard]] double dual_bound(SimplexState& state);

/// Whether a reduced cost of this size is as good as zero for the variable.
[[nodiscard]] inline bool is_negligible_cost(const SimplexState& s, Index v, double size) {
  const UserTolerance& tolerance = *s.settings.reoptimization;
  return size <= std::min(s.settings.dual_tolerance, tolerance.of_reduced_cost(v)) &&
         (s.range(v) == kInfinity || size * s.range(v) <= tolerance.objective);
}
[[nodiscard]] inline bool has_settled_dual(const SimplexState& s, Index v) {
  const double wrong = s.dual_infeasibility(v);
  return wrong <= 0 || is_negligible_cost(s, v, wrong);
}
/// If so, the objective of a feasible basis is a lower bound.
[[nodiscard]] bool has_settled_duals(const SimplexState& state);

/// Whether the basic variable there is within its working bounds.
[[nodiscard]] inline bool has_settled_value(const SimplexState& s, Index position) {
  const double excess = s.basic[position].infeasibility();
  return excess <= 0 || excess <= std::min(s.settings.primal_tolerance,
                                           s.settings.reoptimization->of_value(s.basis[position]));
}
[[nodiscard]] bool has_settled_values(const SimplexState& state);

}  // namespace infimum::lp
