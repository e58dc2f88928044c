// The penalty Σ w ‖x_G‖₂ over groups G of neighbouring entries. A group is one real coefficient,
// the two parts of a complex one, or a coefficient's values in several signals.
#pragma once

#include "infimum/sparse_matrix.hpp"
#include "l1/vectors.hpp"

namespace infimum::l1 {

class GroupNorm {
 public:
  /// Empty `weights` stand for ones. A weight of 0 frees its group, and an infinite one holds it at
  /// zero. Throws InputError.
  GroupNorm(Index groups, Index width, In weights, bool is_nonnegative);

  [[nodiscard]] Index groups() const { return static_cast<Index>(weights_.size()); }
  [[nodiscard]] Index width() const { return width_; }
  [[nodiscard]] In weights() const { return weights_; }
  [[nodiscard]] bool is_nonnegative() const { return is_nonnegative_; }
  [[nodiscard]] bool has_free_groups() const { return has_free_groups_; }
  /// True for Σ w |x| with every w above 0, with or without x ≥ 0.
  [[nodiscard]] bool is_weighted_norm() const { return width_ == 1 && !has_free_groups_; }
  /// True for ‖x‖₁.
  [[nodiscard]] bool is_plain() const { return width_ == 1 && !is_nonnegative_ && is_uniform_; }

  /// Infinite for an x that is not allowed.
  [[nodiscard]] double operator()(In x) const;
  /// The norm of a group; with non-negativity, that of its positive part.
  [[nodiscard]] double magnitude(In v, Index group) const {
    if (width_ == 1) return is_nonnegative_ ? std::max(v[group], 0.0) : std::abs(v[group]);
    double square = 0;
    for (const double value : part(v, group)) square += allowed(value) * allowed(value);
    return std::sqrt(square);
  }
  /// The largest magnitude over its weight, among the groups that pay.
  [[nodiscard]] double dual_norm(In correlation) const;

  /// A dual point must not correlate with the free groups.
  struct Leak {
    double largest = 0;  ///< Of a correlation over the norm of its column.
    double cost = 0;     ///< What that may add to the dual objective, at x.
  };
  [[nodiscard]] Leak leak(In correlation, In norms, In x) const;

  /// z = the proximal point of threshold × the penalty at v.
  void shrink(In v, double threshold, Out z) const;
  /// The nearest x that is allowed; an empty one stands for zeros.
  [[nodiscard]] Vector projected(In x) const;
  /// w sign(x), for groups of one entry.
  [[nodiscard]] Vector slopes(In x) const;

  [[nodiscard]] double allowed(double value) const {
    return is_nonnegative_ ? std::max(value, 0.0) : value;
  }
  template <class Span>
  [[nodiscard]] Span part(Span v, Index group) const {
    return v.subspan(static_cast<std::size_t>(group) * width_, width_);
  }

 private:
  Index width_;
  Vector weights_;
  Vector inverses_;  ///< 0 for the groups that do not pay.
  bool is_nonnegative_;
  bool has_free_groups_;
  bool is_uniform_;
};

}  // namespace infimum::l1
