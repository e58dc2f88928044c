// Accelerated proximal gradient steps on ½‖Ax - b‖² and a penalty (Beck and Teboulle, 2009), with
// restarts (O'Donoghue and Candès, 2015). A step takes two products, and the penalty may change.
#pragma once

#include "l1/design/design.hpp"

namespace infimum::l1 {

/// The residual is updated by each move, so it keeps its relative accuracy as it shrinks. The
/// gradient at the extrapolated point follows by linearity, so a dual point comes with every step.
class AcceleratedGradient {
 public:
  /// `norms` are those of the columns, and scale the steps. A group has `width` entries of x.
  AcceleratedGradient(const Design& a, In b, In norms, Vector x, Index width, bool is_nonnegative);

  /// The penalty is lambda Σ weights ‖x_G‖ + ½ Σ ridges ‖x_G‖², by group; `ridges` may be empty. A
  /// weight may be negative for single, non-negative entries.
  void step(double lambda, In weights, In ridges = {});
  /// The next lambda on the way from `present` down to `aim`. `top` is the dual norm of
  /// correlation(). Entries that should vanish do so at a speed of lambda, so it must not outrun
  /// them.
  [[nodiscard]] double lowered(double present, double aim, double top) const;

  [[nodiscard]] const Vector& x() const { return x_; }
  /// b - Ax.
  [[nodiscard]] const Vector& residual() const { return residual_; }
  /// Aᵀ residual().
  [[nodiscard]] const Vector& correlation() const { return correlation_; }

 private:
  /// In the scaled norm.
  struct Correction {
    double square = 0;
    double alignment = 0;  ///< With the whole move. It is negative once momentum does harm.
  };
  /// Sets correction_ to the proximal step from the extrapolated point.
  template <Index kWidth>
  Correction correct(double lambda, In weights, In ridges, double momentum);

  const Design& a_;
  Index width_;
  double floor_;    ///< Of the entries of x.
  Vector squares_;  ///< By group: the largest squared norm of a column.
  Vector lengths_;  ///< Their inverses, or 0.
  Vector x_;
  Vector residual_;
  Vector correlation_;
  Vector last_correlation_;
  Vector move_;   ///< The last change of x.
  Vector image_;  ///< A move_.
  Vector correction_;
  double curvature_ = 1;  ///< At least that of the scaled problem along the last correction.
  double steps_since_restart_ = 0;
};

/// The share of x, from 0 to 1, that fits b best. Steps would take long to undo a wild guess.
[[nodiscard]] Vector shortened_to_fit(const Design& a, In b, Vector x);

}  // namespace infimum::l1
