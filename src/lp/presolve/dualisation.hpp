// A model with far more rows than columns has a dual with a far smaller basis. That dual is
//
//   minimise -Σ bound × multiplier   subject to   Aᵀy + z = cost,
//
// with a multiplier for each finite bound of a row (y) or a column (z). It is at least zero for a
// lower bound and at most zero for an upper one. Where the two bounds are equal, they share one.
#pragma once

#include <vector>

#include "infimum/linear_program.hpp"
#include "infimum/lp_solution.hpp"

namespace infimum::lp {

[[nodiscard]] bool dualisation_pays(const LinearProgram& lp);

class Dualisation {
 public:
  /// `lp` is in working form, and must outlive this.
  explicit Dualisation(const LinearProgram& lp);

  /// Its optimum is minus that of `lp`.
  [[nodiscard]] LinearProgram dual() const;
  /// From an engine's answer for the dual to one for `lp`. An infeasible dual leaves open whether
  /// `lp` is infeasible or unbounded, and gives `numerical_trouble`.
  [[nodiscard]] LpSolution restore(const LpSolution& dual) const;
  /// False if a restored basis leaves a column at zero that has a bound to rest on.
  [[nodiscard]] bool is_vertex(const Basis& basis) const;

 private:
  struct Multiplier {
    Index variable;  ///< A column, or the number of columns plus a row.
    BasisStatus side;
  };

  [[nodiscard]] std::vector<double> by_row(const std::vector<double>& multipliers) const;
  [[nodiscard]] Basis basis_of(const LpSolution& dual) const;

  const LinearProgram& lp_;
  std::vector<Multiplier> multipliers_;
};

}  // namespace infimum::lp
