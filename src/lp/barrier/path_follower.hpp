// The iterations of the primal-dual method: Mehrotra's predictor and corrector (1992), and then
// Gondzio's correctors (1996) for as long as they lengthen the step.
#pragma once

#include "lp/barrier/newton_system.hpp"

namespace infimum::lp::barrier {

class PathFollower {
 public:
  /// Finds the starting point.
  PathFollower(const BarrierForm& form, KktSolver& kkt, double tolerance, TaskPool& pool);

  void step();

  [[nodiscard]] const Point& point() const { return point_; }
  [[nodiscard]] const Residuals& residuals() const { return residuals_; }
  /// The largest of the relative residuals and the relative gap; infinite if the point is broken.
  [[nodiscard]] double error() const;

  /// The largest share that is left of the first residuals and the first μ, which every step lowers
  /// unless the model has no optimum.
  [[nodiscard]] double share_left() const;

 private:
  /// How far the variables, or their duals, can move, and which pair stops them.
  struct Limit {
    double length = 2;
    Index pair = -1;
  };
  struct Limits {
    Limit primal;
    Limit dual;

    void operator+=(const Limits& other);
    [[nodiscard]] double primal_length() const { return std::min(primal.length, 1.0); }
    [[nodiscard]] double dual_length() const { return std::min(dual.length, 1.0); }
  };

  Limits solve(Point& step, const Accuracy* wanted = nullptr);
  [[nodiscard]] double product_after(Index k, double primal, double dual) const {
    return (point_.values[k] + primal * step_.values[k]) *
           (point_.duals[k] + dual * step_.duals[k]);
  }
  [[nodiscard]] double mu_after(const Limits& limits);
  void improve_centrality(double target, Limits& limits);
  void move(const Limits& limits);

  const BarrierForm& form_;
  TaskPool& pool_;
  const KktSolver& kkt_;
  double tolerance_;
  double rhs_size_ = 1;
  double cost_size_ = 1;
  double first_primal_ = 0;
  double first_dual_ = 0;
  double first_mu_ = 0;
  Point point_;
  Point step_;
  Point trial_;
  Residuals residuals_;
  NewtonSystem newton_;
  std::vector<double> changes_;  ///< Of the products, which the step aims for.
};

}  // namespace infimum::lp::barrier
