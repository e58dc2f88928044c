// What the dual and the primal simplex share.
//
// The model is held as [A I] v = 0 with bounds on every variable: v is the columns, then one slack
// for each row, which is minus the row's activity. Costs and bounds are working copies, which
// perturbation, shifting and phase 1 change, and restore_costs() and restore_bounds() put back.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "base/monitor.hpp"
#include "infimum/linear_program.hpp"
#include "linalg/lu/sparse_lu.hpp"
#include "lp/engine.hpp"
#include "lp/simplex/cycle_detector.hpp"
#include "lp/simplex/move.hpp"
#include "lp/simplex/row_pricer.hpp"

namespace infimum::lp {

/// One position of the basis: all that the update of an iteration touches, in half a cache line.
struct BasicVariable {
  double value = 0;
  double lower = 0;
  double upper = 0;
  double weight = 1;  ///< Dual steepest edge: the squared norm of this row of B⁻¹.

  [[nodiscard]] double infeasibility() const { return std::max(lower - value, value - upper); }
};

struct Infeasibility {
  Index count = 0;
  double sum = 0;
  double largest = 0;

  void add(double amount, double tolerance) {
    largest = std::max(largest, amount);
    if (amount <= tolerance) return;
    ++count;
    sum += amount;
  }
};

/// A basis with its working data and values. With the factors, a copy brings the method back.
struct SimplexIterate {
  struct BoundShift {
    Index variable;
    double value;
  };

  // By variable; `reduced` and `move` are padded for the row kernels.
  std::vector<double> cost;
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<double> reduced;  ///< Kept up to date for the variables that can move.
  std::vector<Move> move;
  std::vector<bool> is_basic;
  std::vector<Index> position_of;  ///< Of the basic ones.

  // By position.
  std::vector<Index> basis;
  std::vector<BasicVariable> basic;

  std::vector<double> y;  ///< By row, as of the last compute_dual().
  bool bounds_changed = false;
  std::vector<BoundShift> bound_shifts;  ///< Those that restore_bounds() keeps.
};

class SimplexState : public SimplexIterate {
 public:
  SimplexState(const LinearProgram& model, const EngineSettings& settings, Monitor& monitor);

  /// Takes `start` as the basis, with the model's costs and bounds.
  void take_basis(const Basis& start);
  /// The same, and factors it.
  void load_basis(const Basis& start);
  void restore(const SimplexIterate& iterate, const linalg::LuFactors& factors);
  /// Forgets the troubles of earlier runs, and takes the tolerances of the settings.
  void begin_run();
  void restore_costs();
  void restore_bounds();
  /// Moves a basic variable's violated bound outwards for good, by an amount that is mere rounding.
  void shift_bound(Index position, double amount);
  /// After a change of bounds: every nonbasic variable gets a move that they allow.
  void adopt_bounds();

  /// Factors afresh. Dependent columns leave the basis for slacks.
  void refactor();
  /// Called when the factors prove inaccurate: later ones pivot more strictly.
  void raise_pivot_threshold();
  [[nodiscard]] bool needs_refactor() const;
  void compute_primal();
  /// With `refine`, returns the largest residual that one step of iterative refinement met.
  double compute_dual(bool refine = false);
  /// One step of iterative refinement; returns the largest residual that it met.
  double refine_primal();
  /// Of the rows, and of the basic variables' reduced costs.
  [[nodiscard]] double largest_residual();
  /// by_row += B⁻ᵀ by_position; returns the largest magnitude of the latter.
  double add_btran(const std::vector<double>& by_position, std::vector<double>& by_row);

  /// Swaps the variable at `position`, which rests on the given bound, for `entering`. The LU must
  /// have solved for both. Values and reduced costs are the caller's business.
  void exchange(Index position, Index entering, double pivot, bool leaves_at_upper);
  void set_basic_bounds(Index position, double new_lower, double new_upper);
  /// Puts a nonbasic variable on the bound that `wish` names, if it has that one. Values are the
  /// caller's business.
  void rest_on_bound(Index v, Move wish);
  void flip(Index v) { move[v] = move[v] == Move::up ? Move::down : Move::up; }

  /// Appends scale × column v of [A I].
  void append_column(Index v, double scale, linalg::PackedVector& target) const;
  [[nodiscard]] double dot_column(Index v, const std::vector<double>& by_row) const;

  [[nodiscard]] Index variables() const { return cols + rows; }
  [[nodiscard]] double range(Index v) const { return upper[v] - lower[v]; }
  [[nodiscard]] double nonbasic_value(Index v) const {
    return move[v] == Move::down ? upper[v] : move[v] == Move::either ? 0 : lower[v];
  }
  [[nodiscard]] double value(Index v) const {
    return is_basic[v] ? basic[position_of[v]].value : nonbasic_value(v);
  }
  [[nodiscard]] double true_cost(Index v) const { return v < cols ? lp.cost[v] : 0; }
  [[nodiscard]] std::pair<double, double> true_bounds(Index v) const {
    if (v < cols) return {lp.col_lower[v], lp.col_upper[v]};
    return {-lp.row_upper[v - cols], -lp.row_lower[v - cols]};
  }
  /// By the working costs, without the offset.
  [[nodiscard]] double objective() const;
  /// How far the reduced cost favours moving v; not positive if v is where it should be.
  [[nodiscard]] double dual_infeasibility(Index v) const {
    return move[v] == Move::either ? std::abs(reduced[v]) : -sign_of(move[v]) * reduced[v];
  }
  [[nodiscard]] Infeasibility primal_infeasibility() const;
  [[nodiscard]] Infeasibility dual_infeasibility() const;
  /// Every variable's value.
  [[nodiscard]] std::vector<double> point() const;
  [[nodiscard]] Basis statuses() const;

  /// Called when rounding errors have undone progress. Repeated calls raise the tolerances, up to
  /// the size of those errors, and at last throw Halt.
  void count_numerical_failure();
  /// Of all solves, factorisations and pricing so far, in about nanoseconds.
  [[nodiscard]] double work() const;
  /// Tells the monitor of that work, and throws Halt at a limit.
  void poll();
  /// The same, and reports progress when it is due.
  void before_step(std::string_view phase);

  const LinearProgram& lp;
  const EngineSettings& settings;
  Monitor& monitor;
  const Index rows;
  const Index cols;
  double primal_tolerance;
  double dual_tolerance;

  double proved_bound = -kInfinity;  ///< The best dual_bound() of this run.
  bool is_cycling = false;           ///< Set by exchange(); cleared by the method that perturbs.
  linalg::SparseLu lu;
  RowPricer pricer;

 private:
  [[nodiscard]] Move allowed_move(Index v, Move wish) const;
  void update_pricer(Index v, Move new_move);
  void subtract_column(Index v, double scale, std::vector<double>& by_row) const;
  void compute_row_residuals();
  double add_primal_correction(bool from_scratch);

  double pivot_threshold_;
  std::int64_t failures_ = 0;
  double counted_work_ = 0;
  CycleDetector cycles_;
  std::vector<Index> old_basis_;
  std::vector<BasicVariable> old_basic_;
  std::vector<double> residual_;
  linalg::PackedVector packed_;
};

}  // namespace infimum::lp
