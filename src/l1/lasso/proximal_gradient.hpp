#pragma once

#include "l1/design/design.hpp"
#include "l1/lasso/penalty.hpp"

namespace infimum::l1 {

/// Accelerated proximal gradient steps with restarts (Beck and Teboulle, 2009), for a lasso whose
/// support is too large for a working set. It needs products alone.
class ProximalGradient {
 public:
  /// `norms` scale the steps by column.
  ProximalGradient(const Design& a, In b, In norms, Vector x);

  void step(const Penalty& penalty);
  [[nodiscard]] const Vector& x() const { return x_; }
  /// b - Ax, computed afresh.
  [[nodiscard]] Vector residual();

 private:
  const Design& a_;
  In b_;
  In norms_;
  Vector x_;
  Vector last_x_;
  Vector image_;  ///< Ax.
  Vector last_image_;
  double curvature_ = 1;  ///< At least that of the scaled problem along the steps so far.
  double steps_since_restart_ = 0;
};

}  // namespace infimum::l1
