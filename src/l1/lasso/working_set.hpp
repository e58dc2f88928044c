// The lasso on a growing set of columns (Johnson and Guestrin, 2015; Massias et al., 2018). Its
// users pass over the whole matrix for the correlations, and judge when to stop.
#pragma once

#include "l1/lasso/active_factor.hpp"
#include "l1/lasso/column_pool.hpp"
#include "l1/lasso/penalty.hpp"

namespace infimum::l1 {

/// Of the memory; the rest is for the matrix, or the blocks of one that streams.
inline constexpr double kWorkingSetShare = 0.65;
/// On the way down to a small lambda, each is this share of the largest correlation.
inline constexpr double kContinuationShare = 0.3;

class WorkingSet {
 public:
  /// Starts at x = 0. `norms` are those of the columns, or estimates.
  WorkingSet(L1Context& context, const Design& a, In b, In norms, double bytes);

  [[nodiscard]] const Vector& x() const { return x_; }
  /// b - Ax. It is updated by each change, so it keeps its relative accuracy as it shrinks.
  [[nodiscard]] const Vector& residual() const { return residual_; }
  [[nodiscard]] Index capacity() const { return pool_.capacity(); }

  /// Moves to `x`, whose nonzeros must fit.
  void start_from(In x);
  /// Takes in the columns that are nearest to leaving zero, by Aᵀ residual(), and never one whose
  /// penalty is infinite. False if there is no room for them.
  /// It takes more of them if a pass over the matrix costs as much as `pass_columns` of them.
  [[nodiscard]] bool grow(In correlation, const Penalty& penalty, double pass_columns = 0);
  [[nodiscard]] bool grow(In correlation, In slopes) {
    return grow(correlation, Penalty{times(1, slopes)});
  }
  /// The optimum over the set.
  /// Given Aᵀ residual(), it saves most of its products, and leaves refinement to the next call.
  void solve(const Penalty& penalty, In correlation = {});
  void solve(In slopes) { solve(Penalty{times(1, slopes)}); }

  /// A change of x on its support S, and A times it.
  struct Direction {
    Vector x;
    Vector image;
  };
  /// The d that solves Aₛᵀ(A d + y) = target on S, with refinement.
  [[nodiscard]] Direction match_on_support(In y, In target) const;

 private:
  [[nodiscard]] Vector by_place(In by_column, double vacant) const;
  void factor_support();

  L1Context& context_;
  Vector b_;
  In norms_;
  ColumnPool pool_;
  ActiveFactor factor_;  ///< Of the support; on rank 0 only.
  Vector x_;
  Vector residual_;
};

}  // namespace infimum::l1
