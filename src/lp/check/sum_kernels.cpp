// Plain loops, compiled for each instruction set so that std::fma is an instruction and no call.
#include "lp/check/sum_kernels.hpp"

#include "linalg/simd.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lp/check/sum_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace infimum::lp::HWY_NAMESPACE {

void add_product(const SparseMatrix& a, const double* x, Sum* by_row) {
  for (Index j = 0; j < a.cols; ++j) {
    const double value = x[j];
    if (value == 0) continue;
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) by_row[a.index[k]].add(a.value[k], value);
  }
}

Sum less_column(double start, const SparseMatrix& a, Index col, const double* y) {
  Sum sum(start);
  for (Index k = a.start[col]; k < a.start[col + 1]; ++k) {
    if (const double dual = y[a.index[k]]; dual != 0) sum.add(-a.value[k], dual);
  }
  return sum;
}

}  // namespace infimum::lp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace infimum::lp {

SumKernels sum_kernels() {
  const linalg::SimdLevel level = linalg::best_simd_level();
  return {INFIMUM_SIMD_FUNCTION(level, add_product), INFIMUM_SIMD_FUNCTION(level, less_column)};
}

}  // namespace infimum::lp
#endif
