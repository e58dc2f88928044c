#pragma once

#include <span>
#include <vector>

#include "infimum/linear_program.hpp"
#include "lp/engine.hpp"
#include "lp/tableau/basis_factor.hpp"
#include "lp/tableau/condensed_tableau.hpp"
#include "lp/tableau/side.hpp"
#include "parallel/task_pool.hpp"

namespace infimum::lp::tableau {

/// A basis with its tableau and its two sides, which every operation here keeps consistent.
/// Variables are the columns and then the row activities. A fixed variable that is nonbasic can
/// never enter, so it has no column in the tableau.
class State {
 public:
  State(const LinearProgram& lp, Index delay, TaskPool& pool);

  /// Starts from `start`, or from the basis of all rows if it is null.
  void load(const Basis* start);
  /// Computes the tableau and both sides from the model. A singular basis is repaired.
  void rebuild();
  /// Computes both sides from the model. The tableau stays, unless the basis needs repair.
  void refresh();
  /// True if no pivot has added its rounding errors to the tableau.
  [[nodiscard]] bool is_fresh() const { return pivots_since_rebuild_ == 0; }

  /// These two set the working data alone; reprice() or refresh() must follow.
  void restore_costs();
  void restore_bounds();
  /// Computes the reduced costs from the working costs and the tableau.
  void reprice();

  /// Copies the working bounds of a basic variable to its side.
  void bound_row(Index row);
  /// Puts a nonbasic variable at a bound, without moving the basic ones.
  void place_column(Index col, BasisStatus where);
  /// Moves nonbasic variables to their other bounds, and the basic ones with them.
  void flip(std::span<const Index> cols);

  /// The variable of `col` moves by `step` and becomes basic; that of `row` stays at `rest`.
  struct Exchange {
    Index row;
    Index col;
    std::span<const double> row_entries;
    std::span<const double> col_entries;
    double step;
    BasisStatus leaves_to;
    double rest;
  };
  void exchange(const Exchange& pivot);

  /// The relative residual of a column of the tableau in one random combination of the rows.
  [[nodiscard]] double column_error(Index col, std::span<const double> entries) const;
  /// The values of all variables.
  [[nodiscard]] std::vector<double> current_point() const;
  [[nodiscard]] Index variables() const { return lp.cols() + lp.rows(); }

  const LinearProgram& lp;
  /// By variable. The methods perturb and replace these.
  std::vector<double> cost;
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<BasisStatus> status;
  /// Of the nonbasic variables: a bound, or within the tolerance beyond one.
  std::vector<double> point;
  /// Of all variables, as of the last refresh.
  std::vector<double> reduced_costs;

  Side basic;
  Side nonbasic;
  CondensedTableau tableau;
  BasisFactor factor;

 private:
  [[nodiscard]] bool is_fixed_in_model(Index variable) const;
  void place(Index variable, BasisStatus wish);
  void bound_column(Index col);
  /// False if it had to change the basis.
  bool factor_basis();
  void solve_sides();

  /// Every solution has probe·(x, Ax) = 0.
  std::vector<double> probe_;
  std::vector<double> basic_probe_;
  std::vector<double> flip_amounts_;
  Index pivots_since_rebuild_ = 0;
  bool is_factored_ = false;
};

}  // namespace infimum::lp::tableau
