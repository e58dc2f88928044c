#pragma once

#include <vector>

#include "infimum/linear_program.hpp"
#include "infimum/lp_solution.hpp"

namespace infimum::lp {

/// Scales a model so that its entries, costs and bounds suit absolute tolerances. Every factor is a
/// power of two, so nothing is rounded.
class Scaling {
 public:
  /// Leaves everything as it is.
  Scaling() = default;
  /// What the lines of the matrix bring near 1. Tiny entries pull the centre far off, which the
  /// simplex method bears, but which ruins the barrier method's starting point.
  enum class Aim { centre, largest };

  /// Scales `lp` in place.
  explicit Scaling(LinearProgram& lp, Aim aim = Aim::centre);

  /// Maps an engine's answer back.
  void undo(LpSolution& solution) const;
  /// Restores the model that was scaled.
  void undo(LinearProgram& lp) const;
  /// The true objective is the scaled one times this.
  [[nodiscard]] double objective_factor() const { return 1 / cost_; }

 private:
  void apply(LinearProgram& lp) const;
  void balance_matrix(const SparseMatrix& a, Aim aim);
  void balance_bounds(const LinearProgram& lp);
  void balance_costs(const LinearProgram& lp);

  // scaled entry = row_ × entry × col_;  scaled cost = cost_ × cost × col_;  scaled x = x / col_.
  std::vector<double> row_;
  std::vector<double> col_;
  double cost_ = 1;
};

}  // namespace infimum::lp
