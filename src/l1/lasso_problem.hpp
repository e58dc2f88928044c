#pragma once

#include <memory>

#include "infimum/lasso.hpp"
#include "l1/free_columns.hpp"
#include "l1/mapped_design.hpp"

namespace infimum::l1 {

/// The lasso as the engines see it: b of unit size, and no unpenalised column.
class LassoProblem {
 public:
  /// With `is_unpenalised`, for lambda = 0, every column is free.
  LassoProblem(const Job& job, const Matrix& matrix, In b, const LassoOptions& options,
               bool is_unpenalised);

  [[nodiscard]] const Design& a() const { return *projected_; }
  [[nodiscard]] In b() const { return b_; }
  /// At least the columns' norms, if has_exact_norms().
  [[nodiscard]] In norms() const { return norms_; }
  [[nodiscard]] bool has_exact_norms() const { return has_exact_norms_; }
  /// The caller's lambda, b and x are ours times this.
  [[nodiscard]] double unit() const { return unit_; }

  /// Infinite for a column that takes no part.
  [[nodiscard]] Vector penalty(double lambda) const;
  /// The least lambda at which these correlations with a residual are within their penalties.
  [[nodiscard]] double lambda_of(In correlation) const;

  struct Bounds {
    double primal;
    double dual;
    double dual_scale;  ///< The dual point is the residual times this.
    double gap;         ///< Relative.
  };
  /// From a residual and its correlations, without a pass over the matrix.
  [[nodiscard]] Bounds bounds(double lambda, In x, In residual, In correlation) const;
  /// The check: completes x, and recomputes its objective from the matrix as given.
  [[nodiscard]] LassoResult result(double lambda, In x, double dual) const;

 private:
  [[nodiscard]] double penalty_of(double lambda, In x) const;
  [[nodiscard]] double relative_gap(double primal, double dual) const;

  std::unique_ptr<GivenDesign> given_;
  double unit_;
  Vector given_b_;
  bool has_exact_norms_;
  Vector norms_;
  Vector weights_;
  std::unique_ptr<FreeColumns> free_;
  std::unique_ptr<MappedDesign> projected_;
  Vector b_;
};

}  // namespace infimum::l1
