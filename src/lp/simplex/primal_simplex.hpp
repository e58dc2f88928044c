// The primal simplex method with Devex pricing (Harris, 1973).
#pragma once

#include <vector>

#include "lp/simplex/pivot_guard.hpp"
#include "lp/simplex/pricing_candidates.hpp"
#include "lp/simplex/primal_ratio_test.hpp"
#include "lp/simplex/state.hpp"

namespace infimum::lp {

class PrimalSimplex {
 public:
  enum class Outcome {
    optimal,     ///< For the working bounds, which it may shift and perturb.
    infeasible,  ///< Phase 1 ended short of feasibility; the working costs are phase 1's.
    unbounded,   ///< See ray().
  };

  explicit PrimalSimplex(SimplexState& state) : state_(state) {}

  /// Runs from any basis whose values are up to date.
  Outcome run();
  [[nodiscard]] const std::vector<double>& ray() const { return ray_; }

 private:
  enum class Step { taken, retry, no_candidate, unbounded };

  Step step();
  void rebuild();
  void recompute();
  void rank_columns();
  void reset_reference();
  void move_basics(double change);
  Step exchange(Index entering, const PrimalRatioTest::Choice& choice);
  double step_to_bound(Index entering, const PrimalRatioTest::Choice& choice);
  void update_prices(Index entering, Index position, double pivot);
  void update_phase_one_costs();
  [[nodiscard]] double phase_one_cost(Index position) const;
  [[nodiscard]] double merit(Index variable) const;

  SimplexState& state_;
  PricingCandidates columns_;
  PrimalRatioTest ratio_test_;
  PivotGuard guard_;
  Index infeasible_ = 0;  ///< Basic variables beyond a bound; phase 1 lasts while there are any.
  bool phase_one_ = false;
  bool has_taboo_ = false;
  Index degenerate_run_ = 0;
  Index bad_weights_ = 0;
  std::vector<double> weight_;
  std::vector<bool> in_reference_;
  std::vector<double> ray_;

  linalg::PackedVector column_;
  linalg::PackedVector rho_;
  TableauRow row_;
  linalg::SolveHistory column_history_;
  linalg::SolveHistory row_history_;
  linalg::SolveHistory cost_history_;
};

}  // namespace infimum::lp
