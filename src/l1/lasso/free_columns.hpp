#pragma once

#include <vector>

#include "l1/design/design.hpp"

namespace infimum::l1 {

/// An orthonormal basis of the lasso's unpenalised columns, the intercept's among them, by
/// Gram-Schmidt with pivoting. Projecting them out leaves a lasso in which every column pays.
class FreeColumns {
 public:
  /// `columns` come in increasing order. The intercept's column is `constant`, or else ones.
  FreeColumns(const Design& a, bool intercept, const std::vector<Index>& columns, In constant = {});

  [[nodiscard]] bool empty() const { return basis_.empty(); }
  [[nodiscard]] const std::vector<Vector>& basis() const { return basis_; }
  /// All the columns, with kIntercept: those of the basis in its order, and then the others.
  [[nodiscard]] const std::vector<Index>& order() const { return order_; }
  /// By what factor rounding in the columns turns their span: ‖R⁻¹‖_F for columns of norm 1.
  /// Infinite if a column is left out, as doubles cannot tell whether it adds to the span.
  [[nodiscard]] double condition() const { return condition_; }

  void project_out(Out y) const;
  /// Adds the least-squares fit of `residual` to x and the intercept. A column that is left out
  /// gets nothing.
  void add_fit(In residual, Out x, double& intercept) const;

 private:
  /// A column as basis × parts + rest.
  struct Candidate {
    Index column;
    double size;
    Vector rest;
    Vector parts;
  };

  /// Moves what `rest` has along the basis vectors from `first` on into `parts`.
  void orthogonalise(Out rest, Vector& parts, std::size_t first = 0) const;
  [[nodiscard]] Vector coefficients_of(Vector parts) const;
  void take(Candidate candidate);
  /// Takes columns while one has more than `least_share` of its norm outside the basis. Adds those
  /// that a lower bar may admit to `deferred`.
  void take_best(const Design& a, std::span<const Index> columns, double least_share,
                 std::vector<Index>& deferred);

  std::vector<Vector> basis_;
  std::vector<Vector> upper_;  ///< The columns of R, with the taken columns = basis × R.
  Vector sizes_;               ///< The taken columns' norms.
  std::vector<Index> order_;
  double condition_ = 0;
};

}  // namespace infimum::l1
