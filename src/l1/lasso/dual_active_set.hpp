// The lasso's dual projects b on the polytope |Aᵀθ| ≤ penalties. This is the method of Goldfarb and
// Idnani (1983) for it, in double-double, for problems that doubles cannot settle.
#pragma once

#include "l1/extended/long_basis.hpp"
#include "l1/lasso/given_lasso.hpp"

namespace infimum::l1 {

/// All its functions throw Halt: at a limit, and with numerical_trouble if memory is short.
class DualActiveSet {
 public:
  /// Starts from the support and signs of `guess`. `free` are the unpenalised columns, the most
  /// independent first. `a` holds the ridge, if there is one.
  DualActiveSet(L1Context& context, const GivenLasso& given, LongMatrix a,
                std::span<const Index> free, In guess);

  /// Moves from the last optimum to that for these slopes.
  void solve(Vector slopes);

  /// The optimum in doubles.
  struct Point {
    Vector x;
    double intercept = 0;
  };
  [[nodiscard]] Point point() const;
  /// Its residual, before that rounding.
  [[nodiscard]] const LongVector& dual_point() const { return theta_; }
  /// The check's bound, from our dual point. The dependents below are not held against it.
  [[nodiscard]] DoubleDouble lower_bound() const;
  /// The unpenalised columns that are left out.
  [[nodiscard]] const LongBasis::Dependents& dependents() const { return dependents_; }

 private:
  void solve_face();
  [[nodiscard]] std::vector<Index> most_violated() const;
  bool admit(Index j, In column);
  void remove(Index position);

  L1Context& context_;
  const GivenLasso& given_;
  LongBasis basis_;
  LongBasis::Dependents dependents_;
  Vector penalties_;
  Vector signs_;  ///< By position in the basis, as x_ is; 0 for an unpenalised column.
  LongVector x_;
  LongVector theta_;  ///< b − Ax. Each member's correlation with it is its sign × its penalty.
};

}  // namespace infimum::l1
