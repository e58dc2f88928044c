// BLAS and LAPACK on dense views. Every routine accepts empty operands.
#pragma once

#include <span>

#include "linalg/dense/dense_matrix.hpp"

namespace infimum::linalg {

enum class Form { plain, transposed };
/// The two halves of an LU factorisation stored in one square.
enum class Factor { unit_lower, upper };

/// y += form(a) x.
void add_product(std::span<double> y, const DenseView& a, Form form, std::span<const double> x);
/// c += scale × a form(b).
void add_product(const DenseView& c, double scale, const DenseView& a, const DenseView& b,
                 Form form = Form::plain);

/// c = a form(b).
void set_product(const DenseView& c, const DenseView& a, const DenseView& b,
                 Form form = Form::plain);
/// out = in × square, for matrices of floats by rows, which are `stride` apart.
void set_product_by_square(float* out, const float* in, const float* square, Index rows,
                           Index order, Index stride);
/// The upper triangle of c = a aᵀ.
void set_upper_square(const DenseView& c, const DenseView& a);

/// c += aᵀ b.
void add_inner_products(const DenseView& c, const DenseView& a, const DenseView& b);

/// x = form(factor)⁻¹ x.
void solve_triangle(const DenseView& lu, Factor factor, Form form, std::span<double> x);
/// b = factor⁻¹ b.
void solve_triangle(const DenseView& lu, Factor factor, const DenseView& b);

/// LU with partial pivoting, in place, of a block with no more columns than rows. Step k swaps row
/// k with row swaps[k].
void factor_panel(const DenseView& panel, std::span<Index> swaps);

/// Of a symmetric matrix that is not empty, from its upper triangle, which is overwritten.
[[nodiscard]] double least_eigenvalue(const DenseView& a);

/// Routines on the lower triangles of column-major matrices, in single and double precision.
template <class Real>
struct Lower {
  /// a = L Lᵀ in place. False if a is not positive definite.
  static bool factor(Real* a, Index order, Index stride);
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
