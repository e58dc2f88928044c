#pragma once

#include <optional>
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
  /// What the rows and columns bring near 1. Tiny entries pull the centre far off, which the
  /// simplex method bears, but which ruins the barrier method's starting point.
  enum class Aim { centre, largest };

  /// Scales `lp` in place.
  explicit Scaling(LinearProgram& lp, Aim aim = Aim::centre);

  /// scaled entry = row × entry × col;  scaled x = x / col.
  struct Factors {
    std::vector<double> row;
    std::vector<double> col;
  };
  /// Scales `lp` by the factors of an earlier model, with new ones where they are 0 or missing.
  /// Does nothing if they do not suit it.
  [[nodiscard]] static std::optional<Scaling> extended(LinearProgram& lp, Factors known);
  /// Whether the costs of a scaled model are still about as scaling would leave them.
  [[nodiscard]] static bool has_balanced_costs(const LinearProgram& lp);
  [[nodiscard]] const Factors& factors() const { return factors_; }

  /// Maps x and y to the scaled model.
  void apply(LpSolution& solution) const;
  /// Maps an engine's answer back.
  void undo(LpSolution& solution) const;
  /// Restores the model that was scaled.
  void undo(LinearProgram& lp) const;
  /// The true objective is the scaled one times this.
  [[nodiscard]] double objective_factor() const { return 1 / cost_; }

 private:
  void apply(LinearProgram& lp) const;
  [[nodiscard]] Scaling inverse() const;
  void balance_matrix(const SparseMatrix& a, Aim aim);
  void balance_bounds(const LinearProgram& lp);
  void balance_costs(const LinearProgram& lp);

  Factors factors_;
  double cost_ = 1;  ///< scaled cost = this × cost × col.
};

}  // namespace infimum::lp
