#pragma once

#include <vector>

#include "lp/exact/basis_solver.hpp"

namespace infimum::lp::exact {

/// A basis with its exact values, and on request its duals. A nonbasic variable rests on a bound,
/// or at zero between its bounds.
class Vertex {
 public:
  /// One status for each variable, with as many basic ones as rows. They are repaired as needed.
  Vertex(const Program& program, std::vector<BasisStatus> statuses, Effort& effort);

  /// Finds the duals and reduced costs for the true costs, or for the sum of the violations.
  void price(bool phase_one);
  /// Whether the reduced cost favours a move that nonbasic `v` can make.
  [[nodiscard]] bool can_improve(Index v) const;
  /// Each variable's change as `entering` moves by 1 in the direction that its reduced cost
  /// favours.
  [[nodiscard]] FractionVector edge(Index entering) const;

  [[nodiscard]] bool is_feasible() const { return is_feasible_; }
  [[nodiscard]] const std::vector<BasisStatus>& statuses() const { return statuses_; }
  /// 1 above the upper bound, -1 below the lower one, and else 0.
  [[nodiscard]] int violation(Index v) const { return violations_[v]; }
  [[nodiscard]] const FractionVector& point() const { return point_; }
  [[nodiscard]] const FractionVector& duals() const { return duals_; }
  [[nodiscard]] const FractionVector& reduced_costs() const { return reduced_; }

 private:
  [[nodiscard]] BasisStatus resting_place(Index v, BasisStatus wish) const;
  void find_point();

  const Program& program_;
  Effort& effort_;
  std::vector<BasisStatus> statuses_;
  BasisSolver solver_;
  FractionVector point_;
  std::vector<int> violations_;
  bool is_feasible_ = true;
  FractionVector duals_;
  FractionVector reduced_;
};

/// The columns' statuses, and then the rows'.
[[nodiscard]] std::vector<BasisStatus> by_variable(const Basis& basis);

}  // namespace infimum::lp::exact
