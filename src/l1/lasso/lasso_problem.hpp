#pragma once

#include "l1/design/mapped_design.hpp"
#include "l1/lasso/free_columns.hpp"
#include "l1/lasso/given_lasso.hpp"

namespace infimum::l1 {

/// The lasso as the engines in doubles see it, with no unpenalised column. Its bounds count their
/// own rounding against themselves, so they hold for the matrix as given.
class LassoProblem {
 public:
  explicit LassoProblem(const GivenLasso& given);
  LassoProblem(const LassoProblem&) = delete;
  LassoProblem& operator=(const LassoProblem&) = delete;

  [[nodiscard]] const Design& a() const { return projected_; }
  [[nodiscard]] In b() const { return b_; }
  [[nodiscard]] const FreeColumns& free_columns() const { return free_; }

  /// Infinite for a column that takes no part.
  [[nodiscard]] Vector penalty(double lambda) const;
  /// The least lambda at which these correlations with a residual are within their penalties.
  [[nodiscard]] double lambda_of(In correlation) const;
  /// The least lambda at which x = 0, from Aᵀb. Throws Halt.
  [[nodiscard]] double highest_lambda(In correlation) const;

  struct Bounds {
    double primal;
    double dual;
    double dual_scale;        ///< The dual point is the residual times this.
    double gap;               ///< Relative.
    bool is_within_rounding;  ///< Doubles cannot tell the point from the optimum.
  };
  /// From a residual and its correlations, without a pass over the matrix.
  [[nodiscard]] Bounds bounds(double lambda, In x, In residual, In correlation) const;
  /// The check: completes x, and recomputes its objective from the matrix as given.
  [[nodiscard]] LassoResult result(double lambda, In x, double dual) const;

 private:
  const GivenLasso& given_;
  Vector weights_;
  FreeColumns free_;
  MappedDesign projected_;
  Vector b_;
  double b_size_;  ///< Of the given b.
  /// A projected vector is within this share of its norm of one that is exactly projected, and its
  /// products with others are right to this share of both norms.
  double rounding_;
  double steepest_;  ///< The largest norm of a column over its weight.
};

}  // namespace infimum::l1
