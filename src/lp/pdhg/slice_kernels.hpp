// The inner loops on the processor. A step forms a slice's products and updates its lines at once.
#pragma once

#include "base/range.hpp"
#include "linalg/simd.hpp"
#include "lp/pdhg/side.hpp"
#include "lp/pdhg/slices.hpp"

namespace infimum::lp::pdhg {

struct HalfStep {
  const double* operand;  ///< `current` of the other side.
  double* current;
  const double* anchor;
  const float* steps;
  double length;
  double share;  ///< For columns that of the z before the step, and for rows of that after it.
  double cost_factor;
  double bound_factor;
};

struct SliceKernels {
  void (*multiply)(const Slices& matrix, Range slices, const double* operand, double* result);
  BySide<void (*)(const Slices& matrix, Range slices, const HalfStep& half)> step;
};

[[nodiscard]] SliceKernels slice_kernels(linalg::SimdLevel level = linalg::best_simd_level());

}  // namespace infimum::lp::pdhg
