// The dual simplex method with steepest-edge pricing (Forrest and Goldfarb, 1992).
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "lp/simplex/dual_ratio_test.hpp"
#include "lp/simplex/pivot_guard.hpp"
#include "lp/simplex/pricing_candidates.hpp"
#include "lp/simplex/state.hpp"

namespace infimum::lp {

class DualSimplex {
 public:
  explicit DualSimplex(SimplexState& state) : state_(state) {}

  /// Exact weights for those of the variables that are basic, as far as they are cheap to get.
  void compute_weights(const std::vector<Index>& variables);

  /// From any basis, reaches one that is primal feasible, and optimal for the working costs, which
  /// it may shift. Returns a Farkas ray instead if there is none. `perturbation` is the strength
  /// for perturb_costs(), or 0 to wait until the method stalls.
  std::optional<std::vector<double>> run(double perturbation);
  /// As run(0), from a dual feasible basis whose values and reduced costs are up to date.
  std::optional<std::vector<double>> resume();

 private:
  enum class Step { taken, retry, optimal, infeasible };

  void begin(bool is_perturbed);
  std::optional<std::vector<double>> finish();
  void run_phase_one();
  void perturb();
  void halt_if_cut_off();
  void rank_rows();
  Step iterate(std::string_view phase);
  Step step(std::string_view phase);
  void rebuild();
  void recompute();
  void make_dual_feasible();
  Index choose_row();
  Step judge_unbounded_row(Index position, double unmet);
  void update_duals(Index position, const DualRatioTest::Choice& choice);
  void apply_flips();
  void update_primal(Index position, Index entering, double pivot, bool leaves_at_upper);
  [[nodiscard]] double merit(const BasicVariable& b) const;

  SimplexState& state_;
  PricingCandidates rows_;
  DualRatioTest ratio_test_;
  PivotGuard guard_;
  bool has_taboo_ = false;
  bool in_phase_one_ = false;
  Index infeasible_position_ = -1;
  bool may_perturb_ = false;
  Index degenerate_run_ = 0;
  /// Tracked only under a cutoff, to tell when a proof is worth trying.
  double objective_ = 0;
  std::int64_t next_proof_ = 0;
  std::int64_t proof_interval_ = 1;

  linalg::PackedVector rho_;     ///< The leaving row of B⁻¹.
  TableauRow row_;               ///< The leaving row of the tableau.
  linalg::PackedVector column_;  ///< The entering column of the tableau.
  std::vector<double> tau_;      ///< B⁻¹ rho_, where column_ has entries.
  linalg::PackedVector flipped_;
  linalg::SolveHistory row_history_;
  linalg::SolveHistory column_history_;
  linalg::SolveHistory tau_history_;
  linalg::SolveHistory flip_history_;
};

}  // namespace infimum::lp
