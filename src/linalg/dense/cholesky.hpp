// Cholesky factors and the BLAS routines around them, in single and double precision. Matrices are
// column-major, and only lower triangles are used.
#pragma once

#include <functional>

#include "infimum/sparse_matrix.hpp"
#include "linalg/dense/blas.hpp"

namespace infimum::linalg {

template <class Real>
struct Cholesky {
  /// a = L Lᵀ in place, calling `between_blocks` several times a second. False if a is not positive
  /// definite.
  static bool factor(Real* a, Index order, Index stride,
                     const std::function<void()>& between_blocks = {});
  /// c += scale × form(a) form(a)ᵀ, where form(a) has `order` rows and `depth` columns.
  static void add_square(Real* c, Index order, Index c_stride, Real scale, const Real* a,
                         Index depth, Index a_stride, Form form);
  /// b = b L⁻ᵀ, for b of `count` rows.
  static void solve_rows(const Real* l, Index order, Index l_stride, Real* b, Index count,
                         Index b_stride);
  /// x = form(L)⁻¹ x.
  static void solve(const Real* l, Index order, Index stride, Form form, Real* x);
};

/// Replaces the factor L by the whole of (L Lᵀ)⁻¹.
void invert_from_factor(const DenseView& l);

/// x = form(L) x.
void multiply_lower(const DenseView& l, Form form, std::span<double> x);

}  // namespace infimum::linalg
