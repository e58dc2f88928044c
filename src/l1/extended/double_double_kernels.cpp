// Plain loops, compiled for each instruction set so that std::fma is one vector instruction.
#include "l1/extended/double_double.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "l1/extended/double_double_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace infimum::l1::HWY_NAMESPACE {

/// The same at every level, so that the sums have the same bits.
constexpr std::size_t kSums = 32;

DoubleDouble sum_of_products(const DoubleDouble* a, const DoubleDouble* b, std::size_t count) {
  std::array<double, kSums> highs{};
  std::array<double, kSums> lows{};
  for (std::size_t first = 0; first < count; first += kSums) {
    const std::size_t lanes = std::min(kSums, count - first);
    for (std::size_t k = 0; k < lanes; ++k) {
      const DoubleDouble sum = DoubleDouble{highs[k], lows[k]} + a[first + k] * b[first + k];
      highs[k] = sum.high;
      lows[k] = sum.low;
    }
  }
  // In pairs, as one chain of additions would take longer than a short product.
#pragma GCC unroll 5
  for (std::size_t half = kSums / 2; half > 0; half /= 2) {
    for (std::size_t k = 0; k < half && half < count; ++k) {
      const DoubleDouble sum =
          DoubleDouble{highs[k], lows[k]} + DoubleDouble{highs[k + half], lows[k + half]};
      highs[k] = sum.high;
      lows[k] = sum.low;
    }
  }
  return {highs[0], lows[0]};
}

void add_multiple(DoubleDouble* HWY_RESTRICT y, DoubleDouble scale, const DoubleDouble* x,
                  std::size_t count) {
  for (std::size_t k = 0; k < count; ++k) y[k] = y[k] + scale * x[k];
}

}  // namespace infimum::l1::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace infimum::l1 {

DoubleDouble long_dot(const LongVector& a, const LongVector& b, linalg::SimdLevel level) {
  return INFIMUM_SIMD_FUNCTION(level, sum_of_products)(a.data(), b.data(), b.size());
}

void long_add(LongVector& y, DoubleDouble scale, const LongVector& x, linalg::SimdLevel level) {
  INFIMUM_SIMD_FUNCTION(level, add_multiple)
  (y.data(), scale, x.data(), std::min(y.size(), x.size()));
}

}  // namespace infimum::l1
#endif
