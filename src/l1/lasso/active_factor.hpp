#pragma once

#include <span>
#include <vector>

#include "l1/vectors.hpp"
#include "linalg/dense/dense_matrix.hpp"

namespace infimum::l1 {

/// The Cholesky factor of a changing principal part of a Gram matrix.
///
/// A tiny ridge keeps it definite. With dependent columns, a solve then points far along their null
/// direction, which is where an active-set method must go to be rid of one.
class ActiveFactor {
 public:
  /// The places in the Gram matrix, in the order of the factor.
  [[nodiscard]] const std::vector<Index>& members() const { return members_; }
  [[nodiscard]] Index size() const { return static_cast<Index>(members_.size()); }

  void clear() { members_.clear(); }
  void append(const linalg::DenseView& gram, std::span<const Index> places);
  /// Removes the members at some positions, which come in increasing order.
  void remove(const linalg::DenseView& gram, std::span<const Index> positions);

  /// x = (L Lᵀ)⁻¹ x.
  void solve(Out x) const;
  [[nodiscard]] const linalg::DenseView& lower() const { return lower_.view(); }

 private:
  bool try_append(const linalg::DenseView& gram, std::span<const Index> places, double ridge);
  void remove_one(Index position);

  std::vector<Index> members_;
  linalg::DenseMatrix lower_;
};

}  // namespace infimum::l1
