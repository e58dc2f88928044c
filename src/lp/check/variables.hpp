#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <string>
#include <vector>

#include "infimum/linear_program.hpp"
#include "lp/check/sum_kernels.hpp"

namespace infimum::lp::checking {

[[nodiscard]] inline bool is_finite_bound(double bound) {
  return std::abs(bound) < kInfiniteBound;
}

/// The value nearest to `x` that column j may take.
[[nodiscard]] inline double inside_bounds(const LinearProgram& lp, Index j, double x) {
  if (x < lp.col_lower[j] && is_finite_bound(lp.col_lower[j])) x = lp.col_lower[j];
  return x > lp.col_upper[j] && is_finite_bound(lp.col_upper[j]) ? lp.col_upper[j] : x;
}

/// The least and the greatest of some nonzero magnitudes.
struct SizeRange {
  double least = kInfinity;
  double most = 0;

  void add(double value) {
    if (value != 0) least = std::min(least, std::abs(value));
    most = std::max(most, std::abs(value));
  }
  /// The ratio of the two, with 1 among the magnitudes.
  [[nodiscard]] double spread() const { return std::max(most, 1.0) / std::min(least, 1.0); }
};

/// Columns and rows alike are bounded variables: first the columns, then the row activities.
class Variables {
 public:
  explicit Variables(const LinearProgram& lp);

  [[nodiscard]] Index count() const { return lp_.cols() + lp_.rows(); }
  [[nodiscard]] double lower(Index v) const { return pick(lp_.col_lower, lp_.row_lower, v); }
  [[nodiscard]] double upper(Index v) const { return pick(lp_.col_upper, lp_.row_upper, v); }
  /// The largest coefficient of a row or column.
  [[nodiscard]] double largest(Index v) const { return largest_[v]; }
  /// 1, or a row's largest coefficient if that is smaller.
  [[nodiscard]] double primal_unit(Index v) const {
    return v < lp_.cols() || largest_[v] == 0 ? 1 : std::min(largest_[v], 1.0);
  }
  /// At most 1: a column's largest coefficient, or the inverse of a row's.
  [[nodiscard]] double dual_unit(Index v) const {
    return v < lp_.cols() ? std::min(largest_[v], 1.0) : 1 / std::max(largest_[v], 1.0);
  }
  /// 1, or the largest cost if that is smaller.
  [[nodiscard]] double cost_unit() const {
    return costs_.most > 0 ? std::min(costs_.most, 1.0) : 1;
  }
  [[nodiscard]] const SizeRange& entries() const { return entries_; }
  [[nodiscard]] const SizeRange& costs() const { return costs_; }
  /// Of the finite ones.
  [[nodiscard]] const SizeRange& bounds() const { return bounds_; }

  [[nodiscard]] std::string name(Index v) const {
    return v < lp_.cols() ? "column " + lp_.col_name(v) : "row " + lp_.row_name(v - lp_.cols());
  }
  template <class Value>
  [[nodiscard]] Value pick(const std::vector<Value>& of_cols, const std::vector<Value>& of_rows,
                           Index v) const {
    return v < lp_.cols() ? of_cols[v] : of_rows[v - lp_.cols()];
  }

  /// (x, Ax).
  [[nodiscard]] std::vector<Sum> primal(std::span<const double> x) const;
  /// Entry v of (cost_weight × cost - Aᵀy, y).
  [[nodiscard]] Sum dual(std::span<const double> y, double cost_weight, Index v) const {
    return v < lp_.cols() ? kernels_.less_column(cost_weight * lp_.cost[v], lp_.matrix, v, y.data())
                          : Sum(y[v - lp_.cols()]);
  }

 private:
  const LinearProgram& lp_;
  SumKernels kernels_ = sum_kernels();
  std::vector<double> largest_;
  SizeRange entries_;
  SizeRange costs_;
  SizeRange bounds_;
};

}  // namespace infimum::lp::checking
