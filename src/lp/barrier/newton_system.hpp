// Newton's equations at one point: the step removes the residuals, and changes the product of each
// variable v and its dual z by a given amount, z dv + v dz. Eliminating the duals, t and s leaves
// K, with G = Σ z / v over a column's bounds, and H = 1 / G of a row's slack.
//
// K has zeros on its diagonal for free columns and equalities, and near the end almost everywhere.
// So each node k gets ε × terms[k] × max |a| / terms[neighbour], where `terms` is the size of the
// terms of its equation. The error in each equation is then about ε of its terms, whatever the
// model's units, and the entries of two neighbours have a product of at least ε²a², which is what
// pivoting in any order needs. Refinement against the true equations takes out the error where it
// matters.
#pragma once

#include "lp/barrier/kkt_solver.hpp"
#include "lp/barrier/residuals.hpp"

namespace infimum::lp::barrier {

/// Errors that a step may leave in the primal and in the dual equations.
struct Accuracy {
  double primal = 0;
  double dual = 0;
};

class NewtonSystem {
 public:
  NewtonSystem(const BarrierForm& form, KktSolver& kkt, TaskPool& pool);

  /// The point and its residuals must stay as they are while this is used.
  void factor(const Point& point, const Residuals& residuals, const Accuracy& wanted);
  /// Until the next factor(), steps remove only these shares of the residuals.
  void remove_only(double primal_share, double dual_share) {
    primal_share_ = primal_share;
    dual_share_ = dual_share;
  }
  /// With `wanted`, the step is refined. Later steps, which must be similar, share that correction.
  void solve(const std::vector<double>& product_changes, Point& step,
             const Accuracy* wanted = nullptr);
  /// Regularises less where that alone keeps `step` from lowering a residual that is not
  /// negligible.
  void relieve_blocking_nodes(const Point& step, double negligible);

 private:
  void adapt_epsilons();
  void set_diagonal();
  void set_right_hand_side(const double* change);
  void meet_dual_equations(Point& step);
  void refine(double* solution, const Accuracy& wanted);
  [[nodiscard]] double measure_error(const double* solution, const Accuracy& wanted,
                                     std::vector<double>& error);

  const BarrierForm& form_;
  KktSolver& kkt_;
  TaskPool& pool_;
  const Point* point_ = nullptr;
  const Residuals* residuals_ = nullptr;
  double column_epsilon_;
  double row_epsilon_;
  double primal_share_ = 1;
  double dual_share_ = 1;
  bool has_correction_ = false;
  // By place in a point's values.
  std::vector<double> inverse_;  ///< 1 / v.
  std::vector<double> weight_;   ///< G for x, 1 / G for s and H for y.
  std::vector<double> rhs_;
  // By node of K.
  std::vector<double> error_;
  std::vector<double> next_error_;
  std::vector<double> trial_;
  std::vector<double> correction_;  ///< Of the right-hand side.
  std::vector<float> relief_;       ///< A factor on ε.
};

}  // namespace infimum::lp::barrier
