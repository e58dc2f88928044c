#include "linalg/dense/cholesky.hpp"

#include <cblas.h>

#include <algorithm>
#include <cstddef>
#include <type_traits>

#include "linalg/dense/blas_call.hpp"
#include "linalg/dense/lapack.hpp"

namespace infimum::linalg {
namespace {

constexpr Index kBlock = 256;

template <class Real>
constexpr auto pick(auto* single, auto* twice) {
  if constexpr (std::is_same_v<Real, float>) {
    return single;
  } else {
    return twice;
  }
}

CBLAS_TRANSPOSE transposition(Form form) {
  return form == Form::plain ? CblasNoTrans : CblasTrans;
}

/// False unless the block is positive definite.
template <class Real>
bool factor_block(Real* block, Index order, Index stride) {
  int info = 0;
  const BlasCall call;
  pick<Real>(spotrf_, dpotrf_)("L", &order, block, &stride, &info, 1);
  return info == 0;
}

}  // namespace

template <class Real>
bool Cholesky<Real>::factor(Real* a, Index order, Index stride,
                            const std::function<void()>& between_blocks) {
  bool is_definite = true;
  for (Index first = 0; first < order; first += kBlock) {
    if (between_blocks) between_blocks();  // Also after a failure: the ranks poll in step.
    if (!is_definite) continue;
    const Index width = std::min(kBlock, order - first);
    const Index rest = order - first - width;
    Real* block = a + first + static_cast<std::ptrdiff_t>(first) * stride;
    is_definite = factor_block(block, width, stride);
    if (!is_definite || rest == 0) continue;
    solve_rows(block, width, stride, block + width, rest, stride);
    add_square(block + width + static_cast<std::ptrdiff_t>(width) * stride, rest, stride, -1,
               block + width, width, stride, Form::plain);
  }
  return is_definite;
}

template <class Real>
void Cholesky<Real>::add_square(Real* c, Index order, Index c_stride, Real scale, const Real* a,
                                Index depth, Index a_stride, Form form) {
  if (order == 0 || depth == 0) return;
  const BlasCall call;
  pick<Real>(cblas_ssyrk, cblas_dsyrk)(CblasColMajor, CblasLower, transposition(form), order, depth,
                                       scale, a, a_stride, 1, c, c_stride);
}

template <class Real>
void Cholesky<Real>::solve_rows(const Real* l, Index order, Index l_stride, Real* b, Index count,
                                Index b_stride) {
  if (order == 0 || count == 0) return;
  const BlasCall call;
  pick<Real>(cblas_strsm, cblas_dtrsm)(CblasColMajor, CblasRight, CblasLower, CblasTrans,
                                       CblasNonUnit, count, order, 1, l, l_stride, b, b_stride);
}

template <class Real>
void Cholesky<Real>::solve(const Real* l, Index order, Index stride, Form form, Real* x) {
  if (order == 0) return;
  const BlasCall call;
  pick<Real>(cblas_strsv, cblas_dtrsv)(CblasColMajor, CblasLower, transposition(form), CblasNonUnit,
                                       order, l, stride, x, 1);
}

template struct Cholesky<float>;
template struct Cholesky<double>;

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
  cblas_dtrmv(CblasColMajor, CblasLower, transposition(form), CblasNonUnit,
              static_cast<Index>(x.size()), l.data, l.stride, x.data(), 1);
}

}  // namespace infimum::linalg
