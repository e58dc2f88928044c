#pragma once

#include "l1/lasso/active_factor.hpp"
#include "sim/admm/row_block.hpp"

namespace infimum::sim {

/// A primal active-set method for one row, in double precision. With the signs fixed, the penalty
/// is linear and the ball is one inequality, so each step is a solve with the support's factor.
class RowFinisher {
 public:
  /// `start` is by places, and inside the ball.
  RowFinisher(const RowPlace& place, const SparseRow& start);

  /// Moves to the optimum at λ, unless rounding makes it cycle.
  void minimise(double lambda);
  /// Moves to the least-squares fit on the support, inside the ball.
  void refit();

  [[nodiscard]] SparseRow point() const;
  /// The factor of G on the support, in the order of point().
  [[nodiscard]] const l1::ActiveFactor& factor() const { return factor_; }
  [[nodiscard]] Vector least_squares() const;

 private:
  void descend(double lambda, std::span<const Index> candidates);
  /// The optimum for the present signs. Sets the ball's multiplier.
  [[nodiscard]] Vector target(double lambda);
  /// Goes as far as the signs allow, and drops what reaches zero. True if it arrived.
  bool move_towards(const Vector& target, double lambda);
  /// Adds the candidates that would lower the objective most. False if none would.
  bool admit(double lambda, std::span<const Index> candidates);

  RowPlace place_;
  const RowBlock& block_;
  l1::ActiveFactor factor_;
  Vector x_;
  Vector signs_;
  double multiplier_ = 0;
};

}  // namespace infimum::sim
