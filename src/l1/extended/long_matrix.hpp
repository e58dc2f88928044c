#pragma once

#include <utility>

#include "l1/design/design.hpp"
#include "l1/extended/double_double.hpp"

namespace infimum::l1 {

/// A matrix with its rows scaled and a diagonal matrix stacked below it, which turn sample weights
/// and a ridge into plain least squares. Its entries are exact in double-double.
class LongMatrix {
 public:
  /// Empty `scales` stand for ones, and an empty `diagonal` adds no rows.
  LongMatrix(const Design& a, In scales = {}, Vector diagonal = {})  // NOLINT(*-explicit-*)
      : a_(a), scales_(scales), diagonal_(std::move(diagonal)) {}

  [[nodiscard]] const Design& plain() const { return a_; }
  [[nodiscard]] Index rows() const { return a_.rows() + static_cast<Index>(diagonal_.size()); }
  /// The entry below column j; kIntercept has none.
  [[nodiscard]] double below(Index j) const {
    return diagonal_.empty() || j == kIntercept ? 0 : diagonal_[j];
  }

  /// Column j, from that of the plain matrix. A right-hand side counts as kIntercept.
  [[nodiscard]] LongVector column(Index j, In plain) const;
  /// The norm of that column, once the weighted mean is taken from `plain`.
  [[nodiscard]] double spread(Index j, In plain) const;
  /// In doubles.
  [[nodiscard]] Vector multiply_transposed(const LongVector& y) const;

 private:
  const Design& a_;
  In scales_;
  Vector diagonal_;
};

/// With every digit, and exactly 0 for equal values. The rows have these scales, if any.
[[nodiscard]] double norm_about_mean(In values, In scales = {});

}  // namespace infimum::l1
