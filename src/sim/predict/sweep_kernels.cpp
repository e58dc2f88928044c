#include "sim/predict/sweep_kernels.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/predict/sweep_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// It must follow highway.h.
#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace infimum::sim::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// Enough independent sums to hide the latency of a multiply-add.
constexpr std::size_t kSums = 8;

/// A NaN stays one, so that an overflow reaches the outputs.
template <class Tag, class Real>
HWY_INLINE void activate(Tag d, Activation activation, Real slope, Real* numbers,
                         std::size_t count) {
  const auto apply = [&](auto function) HWY_ATTR {
    for (std::size_t k = 0; k < count; k += hn::Lanes(d)) {
      const auto z = hn::LoadU(d, numbers + k);
      hn::StoreU(hn::IfThenElse(hn::Eq(z, z), function(z), z), d, numbers + k);
    }
  };
  const auto one = hn::Set(d, 1);
  if (activation == Activation::sigmoid) {
    const auto most = hn::Set(d, sizeof(Real) == sizeof(float) ? 87 : 700);  // Exp stays finite.
    apply([&](auto z) HWY_ATTR {
      return hn::Div(one, hn::Add(one, hn::Exp(d, hn::Min(hn::Neg(z), most))));
    });
  } else if (activation == Activation::tanh) {
    apply([&](auto z) HWY_ATTR { return hn::Tanh(d, z); });
  } else {
    const auto leak = hn::Set(d, activation == Activation::leaky_relu ? slope : 0);
    apply([&](auto z) HWY_ATTR { return hn::Max(z, hn::Mul(leak, z)); });
  }
}

template <class Real>
void sweep_one(const Sweep<Real>& sweep, Real* slots) {
  const hn::CappedTag<Real, kSliceRows> d;
  constexpr std::size_t kWidth = hn::MaxLanes(d);
  const std::uint32_t* source = sweep.sources;
  const Real* weight = sweep.weights;
  Real* out = slots + sweep.first_slot;
  for (const Slice& slice : sweep.slices) {
    hn::Vec<decltype(d)> sums[kSliceRows / kWidth];
    for (std::size_t g = 0; g < std::size(sums); ++g) sums[g] = hn::LoadU(d, weight + g * kWidth);
    weight += kSliceRows;
    for (Index k = 0; k < slice.length; ++k, source += kSliceRows, weight += kSliceRows) {
      for (std::size_t g = 0; g < std::size(sums); ++g) {
        Real features[kWidth];
        for (std::size_t r = 0; r < kWidth; ++r) features[r] = slots[source[g * kWidth + r]];
        sums[g] = hn::MulAdd(hn::LoadU(d, weight + g * kWidth), hn::LoadU(d, features), sums[g]);
      }
    }
    for (std::size_t g = 0; g < std::size(sums); ++g) hn::StoreU(sums[g], d, out + g * kWidth);
    if (slice.activation) activate(d, *slice.activation, sweep.negative_slope, out, kSliceRows);
    out += kSliceRows;
  }
}

template <class Real>
void sweep_lanes(const Sweep<Real>& sweep, Real* slots) {
  constexpr std::size_t kLine = kSweepLanes<Real>;
  const hn::CappedTag<Real, kLine> d;
  constexpr std::size_t kWidth = hn::MaxLanes(d);
  constexpr std::size_t kPacks = kLine / kWidth;
  constexpr std::size_t kRows = std::max<std::size_t>(kSums / kPacks, 1);
  const std::uint32_t* sources = sweep.sources;
  const Real* weights = sweep.weights;
  Real* out = slots + sweep.first_slot * kLine;
  for (const Slice& slice : sweep.slices) {
    for (std::size_t first = 0; first < kSliceRows; first += kRows) {
      const std::uint32_t* source = sources + first;
      const Real* weight = weights + first;
      hn::Vec<decltype(d)> sums[kRows * kPacks];
      for (std::size_t s = 0; s < std::size(sums); ++s) sums[s] = hn::Set(d, weight[s / kPacks]);
      for (Index k = 0; k < slice.length; ++k, source += kSliceRows) {
        weight += kSliceRows;
        for (std::size_t s = 0; s < std::size(sums); ++s) {
          const Real* line = slots + source[s / kPacks] * kLine;
          sums[s] = hn::MulAdd(hn::Set(d, weight[s / kPacks]),
                               hn::Load(d, line + s % kPacks * kWidth), sums[s]);
        }
      }
      for (std::size_t s = 0; s < std::size(sums); ++s)
        hn::Store(sums[s], d, out + first * kLine + s * kWidth);
    }
    if (slice.activation)
      activate(d, *slice.activation, sweep.negative_slope, out, kSliceRows * kLine);
    const std::size_t entries = std::size_t{kSliceRows} * slice.length;
    sources += entries;
    weights += entries + kSliceRows;
    out += kSliceRows * kLine;
  }
}

SweepKernels<float> single_kernels() {
  return {sweep_one<float>, sweep_lanes<float>};
}

SweepKernels<double> double_kernels() {
  return {sweep_one<double>, sweep_lanes<double>};
}

}  // namespace infimum::sim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace infimum::sim {

template <>
SweepKernels<float> sweep_kernels(linalg::SimdLevel level) {
  return INFIMUM_SIMD_FUNCTION(level, single_kernels)();
}

template <>
SweepKernels<double> sweep_kernels(linalg::SimdLevel level) {
  return INFIMUM_SIMD_FUNCTION(level, double_kernels)();
}

}  // namespace infimum::sim
#endif
