#pragma once

#include <optional>
#include <vector>

#include "infimum/simplex_solver.hpp"
#include "linalg/sparse/sparse_rows.hpp"
#include "lp/model/far_bounds.hpp"
#include "lp/model/scaling.hpp"
#include "lp/persistent/reoptimizer.hpp"

namespace infimum::lp {

/// What outlasts a change of the matrix. Each list may be short, and has 0 where nothing is known.
struct CarriedState {
  Basis basis;
  Scaling::Factors factors;
  std::vector<double> col_weights;
  std::vector<double> row_weights;

  void renumber(const std::vector<Index>& rows, const std::vector<Index>& cols);
};

/// A Reoptimizer in the user's terms: it scales, turns the sense, and hides far bounds.
/// Each function takes the valid model that it was made from, with any edits of costs and bounds.
class ScaledSimplex {
 public:
  ScaledSimplex(const LinearProgram& lp, CarriedState carried, Monitor& monitor);

  [[nodiscard]] CarriedState carried() const;
  /// False once edits have taken the costs far from the size that they were scaled to.
  [[nodiscard]] bool suits_costs();

  /// See EngineSettings::trusts_updates.
  void trust_updates() { trusts_updates_ = true; }

  void update_cost(const LinearProgram& lp, Index col);
  void update_bounds(const LinearProgram& lp, Index variable) { set_bounds(lp, variable, true); }

  /// `cutoff` is in the user's units. The rest is as for Reoptimizer.
  Status run(const LinearProgram& lp, const LpOptions& options, bool refines,
             std::optional<double> cutoff = std::nullopt);
  [[nodiscard]] double bound(const LinearProgram& lp, Status status) {
    return engine_.bound(status) * objective_unit_ + lp.offset;
  }
  /// The last run's answer to the working form, for the check.
  [[nodiscard]] LpSolution solution(Status status);

  [[nodiscard]] Basis basis() { return engine_.current_state().statuses(); }
  [[nodiscard]] double value(Index variable);
  [[nodiscard]] double reduced_cost(Index variable);
  // Of all columns, or all rows.
  [[nodiscard]] std::vector<double> values();
  [[nodiscard]] std::vector<double> duals();
  /// It is 0 for a fixed column.
  [[nodiscard]] std::vector<double> reduced_costs();
  /// The multipliers of the rows in whose sum this basic variable is the only basic one.
  [[nodiscard]] linalg::SparseRow inverse_row(Index variable);
  /// Empty if the variable is not basic.
  [[nodiscard]] std::optional<std::vector<TableauEntry>> tableau_row(Index variable);
  [[nodiscard]] Reoptimizer& engine() { return engine_; }
  /// The user's variable is the state's times this. A slack is minus its row's activity.
  [[nodiscard]] double unit(Index variable) const;
  /// The user's objective is the state's times this.
  [[nodiscard]] double objective_unit() const { return objective_unit_; }

 private:
  Reoptimizer make_engine(const LinearProgram& lp, CarriedState carried);
  void set_bounds(const LinearProgram& lp, Index variable, bool may_hide);
  void set_tolerance(double tolerance);
  bool reveal_bounds(const LinearProgram& lp, Status status, bool reveals_all);

  Monitor& monitor_;
  Index cols_;
  FarLimits far_;
  Scaling scaling_;
  double objective_unit_ = 1;
  UserTolerance tolerance_;
  Reoptimizer engine_;
  std::vector<Index> hidden_;  ///< The variables that may have a far bound which is not in force.
  std::vector<bool> is_hidden_;
  linalg::PackedVector rho_;
  linalg::SolveHistory rho_history_;
  bool trusts_updates_ = false;
  Index nonzero_costs_ = 0;
  std::int64_t cost_edits_ = 0;
};

}  // namespace infimum::lp
