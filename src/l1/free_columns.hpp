#pragma once

#include <vector>

#include "l1/design.hpp"

namespace infimum::l1 {

/// An orthonormal basis of the lasso's unpenalised columns, the intercept's among them. Projecting
/// them out leaves a lasso in which every column pays, and whose dual points are exactly feasible.
class FreeColumns {
 public:
  FreeColumns(const Design& a, bool intercept, const std::vector<Index>& columns);

  [[nodiscard]] bool empty() const { return basis_.empty(); }
  void project_out(Out y) const;
  /// Adds the least-squares fit of `residual` to x and the intercept. A column that depends on
  /// earlier ones gets nothing.
  void add_fit(In residual, Out x, double& intercept) const;

 private:
  static constexpr Index kIntercept = -1;

  /// Returns the part of y along each basis vector, and leaves the rest.
  Vector split(Out y) const;
  void take(Index column, Vector entries);

  std::vector<Vector> basis_;
  std::vector<Vector> upper_;  ///< The columns of R, with the taken columns = basis × R.
  std::vector<Index> taken_;
};

}  // namespace infimum::l1
