#pragma once

#include <vector>

#include "lp/tableau/pivot_rules.hpp"
#include "lp/tableau/ratio_test.hpp"
#include "lp/tableau/state.hpp"

namespace infimum::lp::tableau {

/// The primal simplex method: choose a column, then a row. It may widen the working bounds.
///
/// Phase 1 minimises the sum of infeasibilities. A variable below its lower bound costs -1, and on
/// its side that bound becomes an upper bound which a long step may pass; likewise above.
class PrimalMethod {
 public:
  enum class Outcome { optimal, infeasible, unbounded };

  PrimalMethod(State& state, PivotRules& rules) : state_(state), rules_(rules) {}

  Outcome run();
  /// After `unbounded`: the column that improves the objective without end.
  [[nodiscard]] Index unbounded_column() const { return unbounded_column_; }

 private:
  [[nodiscard]] bool in_phase_one() const { return !infeasible_rows_.empty(); }
  void prepare(double tolerance);
  void rebuild();
  [[nodiscard]] double step_to_far_bounds(std::span<const double> col_entries,
                                          double direction) const;
  void take_step(Index col, std::span<const double> col_entries, double direction,
                 const RatioTest::Answer& answer);
  void finish_step(bool made_progress);
  void release_feasible_rows();
  void begin_phase_two();
  void perturb_bounds();

  State& state_;
  PivotRules& rules_;
  RatioTest ratio_test_;
  std::vector<Index> infeasible_rows_;
  Index unbounded_column_ = -1;
};

}  // namespace infimum::lp::tableau
