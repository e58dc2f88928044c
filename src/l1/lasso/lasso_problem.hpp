#pragma once

#include "l1/design/mapped_design.hpp"
#include "l1/lasso/free_columns.hpp"
#include "l1/lasso/given_lasso.hpp"

namespace infimum::l1 {

/// What the bounds need to know of the residual r of a point.
struct Fit {
  double length = 0;   ///< ‖r‖.
  double gain = 0;     ///< r·b.
  Vector correlation;  ///< Aᵀr.
  double doubt = 0;    ///< The products of r with other vectors may err by this times their norms.
  double reach = 0;    ///< r·b − ½‖r‖² may err by this times the doubt.
};

/// The lasso as the engines in doubles see it, with no free column. Its bounds count their own
/// rounding against themselves, so they hold for the matrix as given.
class LassoProblem {
 public:
  explicit LassoProblem(const GivenLasso& given);
  LassoProblem(const LassoProblem&) = delete;
  LassoProblem& operator=(const LassoProblem&) = delete;

  [[nodiscard]] const GivenLasso& given() const { return given_; }
  [[nodiscard]] const MappedDesign& a() const { return projected_; }
  [[nodiscard]] In b() const { return b_; }
  [[nodiscard]] const FreeColumns& free_columns() const { return free_; }
  /// The unpenalised columns that x ≥ 0 keeps from being free.
  [[nodiscard]] const std::vector<Index>& one_sided() const { return one_sided_; }

  /// A projected vector is within this share of its norm of one that is exactly projected, and its
  /// products with others are right to this share of both norms.
  [[nodiscard]] double rounding() const { return rounding_; }

  /// The free columns take no part.
  [[nodiscard]] Penalty penalty(double lambda) const;
  /// The least lambda at which these correlations with a residual are within their slopes.
  [[nodiscard]] double lambda_of(In correlation) const;
  /// The least lambda at which x = 0. Throws Halt.
  [[nodiscard]] double highest_lambda() const;

  [[nodiscard]] Vector residual_of(In x) const;
  [[nodiscard]] const Fit& at_zero() const { return at_zero_; }
  /// Takes a pass over the matrix.
  [[nodiscard]] Fit fit_of(In residual) const;
  /// The check: completes x, and recomputes its objective from the matrix as given.
  [[nodiscard]] LassoResult result(const Penalty& penalty, In x, double dual) const;

 private:
  const GivenLasso& given_;
  FreeColumns free_;
  std::vector<Index> one_sided_;
  MappedDesign projected_;
  Vector b_;
  Vector unit_slopes_;  ///< At lambda = 1, but infinite where they would be 0.
  double rounding_;
  Fit at_zero_;
};

}  // namespace infimum::l1
