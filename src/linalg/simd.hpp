// The choice among Highway's compiled targets. Highway's own dispatch needs its shared library,
// which calibrates a timer as it loads, and that takes longer than a small solve.
#pragma once

namespace infimum::linalg {

enum class SimdLevel { baseline, avx2, avx512 };

/// The widest level that this processor runs.
[[nodiscard]] SimdLevel best_simd_level();

}  // namespace infimum::linalg

/// The function `name` as compiled for `level`; for use after hwy/highway.h, under HWY_ONCE.
#define INFIMUM_SIMD_FUNCTION(level, name)                                         \
  [](::infimum::linalg::SimdLevel wanted) {                                        \
    decltype(&HWY_STATIC_DISPATCH(name)) const by_level[] = {                      \
        &HWY_STATIC_DISPATCH(name), HWY_CHOOSE_AVX2(name), HWY_CHOOSE_AVX3(name)}; \
    const auto function = by_level[static_cast<int>(wanted)];                      \
    return function != nullptr ? function : by_level[0];                           \
  }(level)
