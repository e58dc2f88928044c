#pragma once

#include <span>
#include <vector>

#include "lp/simplex/simplex.hpp"
#include "lp/simplex/user_tolerance.hpp"

namespace infimum::lp {

/// A simplex method that outlives its runs, on a model in working form whose matrix is fixed.
///
/// Edits go to the model at once, and wait for the next run to reach the state. At an optimum they
/// are followed there by one sparse solve each for the costs and the bounds.
class Reoptimizer {
 public:
  /// What is known of the state, apart from the edits that wait. Each level includes those before.
  enum class Level { basis, values, dual_feasible, optimal };

  struct Saved {
    SimplexIterate iterate;
    linalg::LuFactors factors;
    Level level;
    double tolerance;
    double objective;
    double drift;
  };

  /// `lp` has no crossed bounds. `weights` are by variable, with 0 where none is known.
  /// `tolerance` must outlive this object.
  Reoptimizer(LinearProgram lp, const Basis& basis, std::span<const double> weights,
              const UserTolerance& tolerance, Monitor& monitor);
  Reoptimizer(const Reoptimizer&) = delete;
  Reoptimizer& operator=(const Reoptimizer&) = delete;

  [[nodiscard]] const LinearProgram& model() const { return lp_; }
  void set_offset(double offset) { lp_.offset = offset; }
  void set_cost(Index col, double cost);
  /// Of a column or a row's activity. They may cross.
  void set_bounds(Index variable, double lower, double upper);

  /// Sized for the model. Its variables that are basic now keep their weights.
  void set_basis(const Basis& basis);

  /// With `refines`, an optimum is recomputed from the model even if it took no pivot.
  Status run(const EngineSettings& settings, bool refines);
  /// Whether the last run's `optimal` holds in the user's units, with digits to spare.
  [[nodiscard]] bool is_surely_optimal() const { return level_ == Level::optimal; }
  [[nodiscard]] bool has_crossed_edit() const;
  /// For a run that ended with `status`: a lower bound on cost·x.
  [[nodiscard]] double bound(Status status);
  [[nodiscard]] LpSolution solution(Status status);

  /// With the values and duals of its basis. Edits show in them only if the last run left none.
  [[nodiscard]] SimplexState& current_state();
  /// Only its basis and weights are sure to mean anything.
  [[nodiscard]] const SimplexState& last_state() const { return simplex_.state(); }

  [[nodiscard]] Saved save();
  /// Whatever the model has changed since counts as edited.
  void restore(const Saved& saved);

 private:
  void note_edit(Index variable);
  void clear_edits();
  void reload_bounds();
  void factor_if_needed();
  Status follow_edits(bool refines);
  Level apply_edits(Level before);
  void take_stock();
  bool apply_costs();
  bool move_nonbasic(Index variable);
  void change_objective(double change);
  /// What errors of the objective are relative to.
  [[nodiscard]] double objective_size() const;

  LinearProgram lp_;
  EngineSettings settings_;
  Simplex simplex_;
  std::vector<Index> edited_;
  std::vector<bool> is_edited_;
  std::vector<Index> unweighted_;
  bool is_factored_ = false;
  Level level_ = Level::basis;
  double objective_ = 0;
  /// The sum of the sizes of the updates since the values were computed, which rounding grows with.
  double drift_ = 0;

  linalg::PackedVector change_;
  TableauRow row_;
  linalg::SolveHistory cost_history_;
  linalg::SolveHistory bound_history_;
};

}  // namespace infimum::lp
