#pragma once

#include "l1/extended/long_products.hpp"

namespace infimum::l1 {

/// The factors Q R of a changing list of columns, by Gram-Schmidt in double-double. It tells apart
/// columns that differ only in their last digits, such as time stamps and a constant.
class LongBasis {
 public:
  explicit LongBasis(LongMatrix a) : a_(std::move(a)) {}

  [[nodiscard]] const LongMatrix& matrix() const { return a_; }

  /// The most members that fit in this rank's share of memory.
  [[nodiscard]] static Index capacity(const LongMatrix& a);

  /// Columns of the matrix, or kIntercept.
  [[nodiscard]] const std::vector<Index>& members() const { return members_; }
  [[nodiscard]] Index size() const { return static_cast<Index>(members_.size()); }
  /// Column k of R, down to the diagonal.
  [[nodiscard]] const LongVector& upper(Index k) const { return upper_[k]; }

  /// A vector as Q × parts + rest.
  struct Split {
    LongVector parts;
    LongVector rest;
    double size = 0;      ///< The vector's norm.
    double spread = 0;    ///< Its norm about its mean.
    DoubleDouble length;  ///< That of the rest.
  };
  /// Of matrix().column(j, vector).
  [[nodiscard]] Split split(In vector, Index j = kIntercept) const;
  /// How a vector depends on the members.
  enum class Dependence { none, within_rounding, exact };
  [[nodiscard]] Dependence dependence(const Split& split) const;

  /// The rest must not be zero. Throws Halt if there is no room.
  void append(Index column, Split split);
  void remove(Index position);

  /// Appends these columns in turn, until they span everything, but for those that depend on the
  /// members to within the rounding of their entries.
  struct Dependents {
    std::vector<Index> columns;
    Index inexact = 0;  ///< How many of them depend only to within rounding.
  };
  Dependents append_spanning(std::span<const Index> columns);

  /// R⁻¹ v and R⁻ᵀ v.
  [[nodiscard]] LongVector solve(LongVector v) const;
  [[nodiscard]] LongVector solve_transposed(const LongVector& v) const;
  /// y -= Q Qᵀ y, for a y that is nearly orthogonal to Q already.
  void project_out(LongVector& y) const;
  /// y += Q × parts.
  void add_image(LongVector& y, const LongVector& parts) const;

 private:
  LongMatrix a_;
  std::vector<Index> members_;
  Vector sizes_;  ///< Their norms; 0 for the intercept, whose entries are exact.
  Vector spreads_;
  std::vector<LongVector> basis_;
  std::vector<LongVector> upper_;
};

}  // namespace infimum::l1
