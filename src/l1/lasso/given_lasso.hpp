#pragma once

#include <memory>

#include "infimum/lasso.hpp"
#include "l1/design/mapped_design.hpp"
#include "l1/extended/long_matrix.hpp"
#include "l1/lasso/penalty.hpp"

namespace infimum::l1 {

/// The caller's lasso, but for a power of two that gives b unit size. Checks see only this.
///
/// Sample weights become scales of the rows. Rounding their roots changes each term of the
/// objective by a share ε of itself, which no tolerance notices.
struct GivenLasso {
  /// With `is_unpenalised`, for lambda = 0, every weight is 0. Throws InputError.
  GivenLasso(const L1Context& context, const Matrix& given_a, In given_b,
             const LassoOptions& options, bool is_unpenalised);
  GivenLasso(const GivenLasso&) = delete;
  GivenLasso& operator=(const GivenLasso&) = delete;

  [[nodiscard]] bool is_operator() const { return !is_dense && sparse == nullptr; }
  /// Ax, for an x with few nonzeros.
  [[nodiscard]] Vector image_of(In x) const { return a.mapped(matrix->multiply_support(x)); }
  [[nodiscard]] Penalty penalty(double lambda) const;
  /// Unpenalised and of either sign.
  [[nodiscard]] bool is_free(Index j) const { return weights[j] == 0 && !is_nonnegative; }
  /// The scaled rows, above the roots of these ridges.
  [[nodiscard]] LongMatrix long_matrix(Vector ridges = {}) const;
  /// The gap over the objective, for a point with this residual. Rounding in b's entries is
  /// forgiven, and so is the whole residual of an exact fit; neither allowance depends on x.
  [[nodiscard]] double relative_gap(double gap, double objective, double residual_norm) const;
  /// In the caller's units. The status is optimal if the gap is within the tolerance.
  [[nodiscard]] LassoResult result(In x, double intercept, double objective, double gap) const;

  std::unique_ptr<GivenDesign> matrix;  ///< Without the scales.
  const SparseMatrix* sparse;           ///< All its rows, if it is sparse.
  bool is_dense;
  Vector scales;    ///< The roots of the sample weights, if there are any.
  Vector constant;  ///< The intercept's column: the scales, or ones.
  MappedDesign a;   ///< With the scales.
  double unit;      ///< The caller's lambda, b and x are ours times this.
  Vector plain_b;   ///< Without the scales.
  Vector b;
  double b_size;  ///< Its norm.
  Vector start;   ///< Empty if there is none.
  double tolerance;
  double l1_ratio;
  bool is_nonnegative;
  bool has_intercept;
  bool has_exact_norms;  ///< Otherwise `norms` and `sizes` are estimates of their means.
  Vector norms;          ///< Of the columns, about their means if there is an intercept.
  Vector sizes;          ///< Of the columns as they are.
  Vector weights;        ///< Infinite for a column that takes no part.
  /// Columns that would be standardised, but are constant to within rounding.
  Index nearly_constant = 0;

 private:
  void measure_columns();
  void settle_weights(bool is_standardised, bool is_unpenalised);

  Vector ridge_weights_;  ///< Empty for the lasso.
  double exact_fit_;
};

}  // namespace infimum::l1
