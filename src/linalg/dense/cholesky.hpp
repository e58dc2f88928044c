#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>

#include "linalg/dense/blas.hpp"

namespace infimum::linalg {

/// a = L Lᵀ in the lower triangle, in blocks, so that `between_blocks` is called several times a
/// second. False if a is not positive definite.
template <class Real>
bool factor_cholesky(Real* a, Index order, Index stride,
                     const std::function<void()>& between_blocks = {}) {
  constexpr Index kBlock = 256;
  bool is_definite = true;
  for (Index first = 0; first < order; first += kBlock) {
    if (between_blocks) between_blocks();  // Also after a failure: the ranks poll in step.
    if (!is_definite) continue;
    const Index width = std::min(kBlock, order - first);
    const Index rest = order - first - width;
    Real* block = a + first + static_cast<std::ptrdiff_t>(first) * stride;
    is_definite = Lower<Real>::factor(block, width, stride);
    if (!is_definite || rest == 0) continue;
    Lower<Real>::solve_rows(block, width, stride, block + width, rest, stride);
    Lower<Real>::add_square(block + width + static_cast<std::ptrdiff_t>(width) * stride, rest,
                            stride, -1, block + width, width, stride, Form::plain);
  }
  return is_definite;
}

}  // namespace infimum::linalg
