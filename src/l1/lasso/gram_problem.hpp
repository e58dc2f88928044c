#pragma once

#include "l1/lasso/lasso_problem.hpp"

namespace infimum::l1 {

/// AᵀA and Aᵀb of a problem, from which a point is judged with no pass over the rows. Their
/// rounding grows with the terms of Ax, not with the residual, and counts against the point.
class GramProblem {
 public:
  /// If it is rough, the products are in single precision, and only gram() is of use. Throws Halt.
  GramProblem(const LassoProblem& problem, bool is_rough);

  /// The same bits on all ranks.
  [[nodiscard]] linalg::DenseView gram() const;
  [[nodiscard]] Fit fit_of(In x) const;
  /// The check. It takes a pass only if a column other than the intercept's is free.
  [[nodiscard]] LassoResult result(const Penalty& penalty, In x, double dual) const;

 private:
  /// Some rows of the problem's matrix, in `space` or where they lie.
  [[nodiscard]] linalg::DenseView projected(Range rows, const linalg::DenseView& space) const;
  void add_rough_square(const linalg::DenseView& block, std::vector<float>& space);

  const LassoProblem& problem_;
  std::vector<Vector> parts_;  ///< Aᵀq for each q in the basis of the free columns.
  Fit at_zero_;
  mutable Vector gram_;
};

}  // namespace infimum::l1
