#include "linalg/dense/blas.hpp"

#include <cblas.h>

#include <stdexcept>
#include <type_traits>
#include <vector>

#include "linalg/dense/blas_call.hpp"
#include "linalg/dense/lapack.hpp"

namespace infimum::linalg {
namespace {

static_assert(std::is_same_v<blasint, Index>, "BLAS must be built with 32-bit indices");

CBLAS_TRANSPOSE flag(Form form) {
  return form == Form::plain ? CblasNoTrans : CblasTrans;
}

CBLAS_UPLO half(Factor factor) {
  return factor == Factor::upper ? CblasUpper : CblasLower;
}

CBLAS_DIAG diagonal(Factor factor) {
  return factor == Factor::upper ? CblasNonUnit : CblasUnit;
}

template <class Real>
constexpr auto pick(auto* single, auto* twice) {
  if constexpr (std::is_same_v<Real, float>) {
    return single;
  } else {
    return twice;
  }
}

bool is_empty(const DenseView& a) {
  return a.rows == 0 || a.cols == 0;
}

}  // namespace

void add_product(std::span<double> y, const DenseView& a, Form form, std::span<const double> x) {
  if (is_empty(a)) return;
  const BlasCall call;
  cblas_dgemv(CblasColMajor, flag(form), a.rows, a.cols, 1, a.data, a.stride, x.data(), 1, 1,
              y.data(), 1);
}

void add_product(const DenseView& c, double scale, const DenseView& a, const DenseView& b,
                 Form form) {
  if (is_empty(c) || is_empty(a)) return;
  const BlasCall call;
  cblas_dgemm(CblasColMajor, CblasNoTrans, flag(form), c.rows, c.cols, a.cols, scale, a.data,
              a.stride, b.data, b.stride, 1, c.data, c.stride);
}

void set_product(const DenseView& c, const DenseView& a, const DenseView& b, Form form) {
  if (is_empty(c)) return;
  const BlasCall call;
  cblas_dgemm(CblasColMajor, CblasNoTrans, flag(form), c.rows, c.cols, a.cols, 1, a.data, a.stride,
              b.data, b.stride, 0, c.data, c.stride);
}

void set_product_by_square(float* out, const float* in, const float* square, Index rows,
                           Index order, Index stride) {
  if (rows == 0 || order == 0) return;
  const BlasCall call;
  cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, rows, order, order, 1, in, stride, square,
              stride, 0, out, stride);
}

void set_upper_square(const DenseView& c, const DenseView& a) {
  if (is_empty(c)) return;
  const BlasCall call;
  cblas_dsyrk(CblasColMajor, CblasUpper, CblasNoTrans, c.rows, a.cols, 1, a.data, a.stride, 0,
              c.data, c.stride);
}

void add_inner_products(const DenseView& c, const DenseView& a, const DenseView& b) {
  if (c.rows == 0 || c.cols == 0 || a.rows == 0) return;
  const BlasCall call;
  cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, c.rows, c.cols, a.rows, 1, a.data, a.stride,
              b.data, b.stride, 1, c.data, c.stride);
}

void solve_triangle(const DenseView& lu, Factor factor, Form form, std::span<double> x) {
  if (is_empty(lu)) return;
  const BlasCall call;
  cblas_dtrsv(CblasColMajor, half(factor), flag(form), diagonal(factor), lu.rows, lu.data,
              lu.stride, x.data(), 1);
}

void solve_triangle(const DenseView& lu, Factor factor, const DenseView& b) {
  if (is_empty(b)) return;
  const BlasCall call;
  cblas_dtrsm(CblasColMajor, CblasLeft, half(factor), CblasNoTrans, diagonal(factor), b.rows,
              b.cols, 1, lu.data, lu.stride, b.data, b.stride);
}

void factor_panel(const DenseView& panel, std::span<Index> swaps) {
  if (is_empty(panel)) return;
  blasint first_zero_pivot = 0;
  const BlasCall call;
  dgetrf_(&panel.rows, &panel.cols, panel.data, &panel.stride, swaps.data(), &first_zero_pivot);
  for (Index& row : swaps.first(panel.cols)) --row;
}

double least_eigenvalue(const DenseView& a) {
  const blasint work_size = 3 * a.rows;
  std::vector<double> values(a.rows + work_size);
  blasint failure = 0;
  const BlasCall call;
  dsyev_("N", "U", &a.rows, a.data, &a.stride, values.data(), values.data() + a.rows, &work_size,
         &failure, 1, 1);
  if (failure != 0) throw std::runtime_error("LAPACK's eigenvalues did not converge");
  return values.front();
}

template <class Real>
bool Lower<Real>::factor(Real* a, Index order, Index stride) {
  int info = 0;
  const BlasCall call;
  pick<Real>(spotrf_, dpotrf_)("L", &order, a, &stride, &info, 1);
  return info == 0;
}

template <class Real>
void Lower<Real>::add_square(Real* c, Index order, Index c_stride, Real scale, const Real* a,
                             Index depth, Index a_stride, Form form) {
  if (order == 0 || depth == 0) return;
  const BlasCall call;
  pick<Real>(cblas_ssyrk, cblas_dsyrk)(CblasColMajor, CblasLower, flag(form), order, depth, scale,
                                       a, a_stride, 1, c, c_stride);
}

template <class Real>
void Lower<Real>::solve_rows(const Real* l, Index order, Index l_stride, Real* b, Index count,
                             Index b_stride) {
  if (order == 0 || count == 0) return;
  const BlasCall call;
  pick<Real>(cblas_strsm, cblas_dtrsm)(CblasColMajor, CblasRight, CblasLower, CblasTrans,
                                       CblasNonUnit, count, order, 1, l, l_stride, b, b_stride);
}

template <class Real>
void Lower<Real>::solve(const Real* l, Index order, Index stride, Form form, Real* x) {
  if (order == 0) return;
  const BlasCall call;
  pick<Real>(cblas_strsv, cblas_dtrsv)(CblasColMajor, CblasLower, flag(form), CblasNonUnit, order,
                                       l, stride, x, 1);
}

template struct Lower<float>;
template struct Lower<double>;

void invert_from_factor(const DenseView& l) {
  if (l.rows == 0) return;
  int info = 0;
  const BlasCall call;
  dpotri_("L", &l.rows, l.data, &l.stride, &info, 1);
  for (Index j = 0; j < l.cols; ++j) {
    for (Index i = j + 1; i < l.rows; ++i) l(j, i) = l(i, j);
  }
}

void multiply_lower(const DenseView& l, Form form, std::span<double> x) {
  if (x.empty()) return;
  const BlasCall call;
  cblas_dtrmv(CblasColMajor, CblasLower, flag(form), CblasNonUnit, static_cast<Index>(x.size()),
              l.data, l.stride, x.data(), 1);
}

}  // namespace infimum::linalg
