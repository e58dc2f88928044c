#pragma once

#include <memory>

#include "infimum/lasso.hpp"
#include "l1/design/design.hpp"

namespace infimum::l1 {

/// The caller's lasso, but for a power of two that gives b unit size. Checks see only this.
struct GivenLasso {
  /// With `is_unpenalised`, for lambda = 0, every weight is 0. Throws InputError.
  GivenLasso(const L1Context& context, const Matrix& matrix, In given_b,
             const LassoOptions& options, bool is_unpenalised);

  /// lambda × weights, for each column and summed over x.
  [[nodiscard]] Vector penalties(double lambda) const;
  [[nodiscard]] double penalty_of(double lambda, In x) const;
  /// The gap over the objective, for a point with this residual. Rounding in b's entries is
  /// forgiven, and so is the whole residual of an exact fit; neither allowance depends on x.
  [[nodiscard]] double relative_gap(double gap, double objective, double residual_norm) const;
  /// In the caller's units. The status is optimal if the gap is within the tolerance.
  [[nodiscard]] LassoResult result(In x, double intercept, double objective, double gap) const;

  std::unique_ptr<GivenDesign> a;
  double unit;  ///< The caller's lambda, b and x are ours times this.
  Vector b;
  double tolerance;
  bool has_intercept;
  bool has_exact_norms;  ///< Otherwise `norms` and `sizes` are estimates of their means.
  Vector norms;          ///< Of the columns, about their means if there is an intercept.
  Vector sizes;          ///< Of the columns as they are.
  Vector weights;        ///< Infinite for a column that takes no part.
  /// Columns that would be standardised, but are constant to within rounding.
  Index nearly_constant = 0;

 private:
  void measure_columns();

  double b_rounding_;
  double exact_fit_;
};

}  // namespace infimum::l1
