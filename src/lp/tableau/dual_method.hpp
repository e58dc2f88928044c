#pragma once

#include <optional>

#include "lp/tableau/pivot_rules.hpp"
#include "lp/tableau/ratio_test.hpp"
#include "lp/tableau/state.hpp"

namespace infimum::lp::tableau {

/// The dual simplex method: choose a row, then a column. It may change the working costs.
class DualMethod {
 public:
  DualMethod(State& state, PivotRules& rules) : state_(state), rules_(rules) {}

  /// Phase 1: finds a basis whose reduced costs violate their signs least in sum.
  void reduce_dual_infeasibility();
  /// Makes the basis feasible, or returns a row that proves the model infeasible. Reduced costs
  /// that have the wrong sign at the start are repaired by flips, or else by shifts of the costs.
  std::optional<Index> run(std::string_view phase);

 private:
  void prepare();
  void rebuild();
  void take_step(Index row, std::span<const double> row_entries, const RatioTest::Answer& answer,
                 std::span<const double> col_entries);
  void set_reduced_cost(Index col, double value);
  void perturb_costs();

  State& state_;
  PivotRules& rules_;
  RatioTest ratio_test_;
};

}  // namespace infimum::lp::tableau
