// Small matrices, by rows, at more bits than a BigMatrix may have.
#pragma once

#include "sdp/numbers.hpp"

namespace infimum::sdp {

using SmallMatrix = std::vector<Reals>;

[[nodiscard]] Real determinant(SmallMatrix a);
[[nodiscard]] SmallMatrix transpose_of(const SmallMatrix& a);
[[nodiscard]] SmallMatrix product_of(const SmallMatrix& a, const SmallMatrix& b);
/// The pseudo-inverse of a, which has full rank, times b. It loses twice the bits of a's condition.
[[nodiscard]] SmallMatrix least_squares(const SmallMatrix& a, const SmallMatrix& b);

struct Eigenpair {
  Real value;
  Reals vector;  ///< Of length 1.
};

/// Of a symmetric matrix, the least value first.
[[nodiscard]] std::vector<Eigenpair> eigenpairs(SmallMatrix a);

}  // namespace infimum::sdp
