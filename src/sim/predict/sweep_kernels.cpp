#include "sim/predict/sweep_kernels.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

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
/// The time for an entry of a column, and for the branch at its end, in entries of a slice.
constexpr std::size_t kEntryCost = 2;
constexpr std::size_t kColumnCost = 12;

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

/// Loads are the bottleneck of both kernels, so one load fetches two sources.
HWY_INLINE std::size_t source_at(const std::uint32_t* sources, std::size_t row) {
  static_assert(std::endian::native == std::endian::little);
  std::uint64_t pair = 0;
  std::memcpy(&pair, sources + row / 2 * 2, sizeof(pair));
  return row % 2 == 0 ? static_cast<std::uint32_t>(pair) : pair >> 32U;
}

/// The sums of a slice's rows, for one sample.
template <class Real>
HWY_INLINE void add_for_one(Index length, const std::uint32_t* source, const Real* weight,
                            const Real* slots, Real* out) {
  const hn::CappedTag<Real, kSliceRows> d;
  constexpr std::size_t kWidth = hn::MaxLanes(d);
  hn::Vec<decltype(d)> sums[kSliceRows / kWidth];
  for (std::size_t g = 0; g < std::size(sums); ++g) sums[g] = hn::LoadU(d, weight + g * kWidth);
  for (Index k = 0; k < length; ++k, source += kSliceRows) {
    weight += kSliceRows;
    Real features[kSliceRows];  // A gather instruction is slower.
    for (std::size_t r = 0; r < kSliceRows; ++r) features[r] = slots[source_at(source, r)];
    for (std::size_t g = 0; g < std::size(sums); ++g) {
      sums[g] = hn::MulAdd(hn::LoadU(d, weight + g * kWidth), hn::LoadU(d, features + g * kWidth),
                           sums[g]);
    }
  }
  for (std::size_t g = 0; g < std::size(sums); ++g) hn::StoreU(sums[g], d, out + g * kWidth);
}

/// The same for kSweepLanes samples, and as many rows at a time as fill the registers.
template <class Real>
HWY_INLINE void add_for_lanes(Index length, const std::uint32_t* sources, const Real* weights,
                              const Real* slots, Real* out) {
  constexpr std::size_t kLine = kSweepLanes<Real>;
  const hn::CappedTag<Real, kLine> d;
  constexpr std::size_t kWidth = hn::MaxLanes(d);
  constexpr std::size_t kPacks = kLine / kWidth;
  constexpr std::size_t kRows = std::max<std::size_t>(kSums / kPacks, 2);
  for (std::size_t first = 0; first < kSliceRows; first += kRows, out += kRows * kLine) {
    const std::uint32_t* source = sources + first;
    const Real* weight = weights + first;
    hn::Vec<decltype(d)> sums[kRows * kPacks];
    for (std::size_t s = 0; s < std::size(sums); ++s) sums[s] = hn::Set(d, weight[s / kPacks]);
    for (Index k = 0; k < length; ++k, source += kSliceRows) {
      weight += kSliceRows;
      for (std::size_t s = 0; s < std::size(sums); ++s) {
        const Real* line = slots + source_at(source, s / kPacks) * kLine;
        sums[s] = hn::MulAdd(hn::Set(d, weight[s / kPacks]),
                             hn::Load(d, line + s % kPacks * kWidth), sums[s]);
      }
    }
    for (std::size_t s = 0; s < std::size(sums); ++s) hn::Store(sums[s], d, out + s * kWidth);
  }
}

/// The place in the arrays of a sweep.
template <class Real>
struct Cursor {
  const Index* length;
  const std::uint32_t* sources;
  const Real* weights;

  HWY_INLINE void advance() {
    sources += std::size_t{kSliceRows} * *length;
    weights += std::size_t{kSliceRows} * (*length++ + 1);
  }
};

/// Lists the columns whose features are not zero, without a branch on each. Returns their number,
/// if adding them is quicker than going by rows.
template <class Real>
HWY_INLINE std::optional<std::size_t> list_active(const SweepLayer& layer, const Real* slots,
                                                  std::uint16_t* active) {
  std::size_t count = 0;
  std::size_t entries = 0;
  for (std::size_t k = 0; k < layer.columns.size(); ++k) {
    const std::size_t is_active = slots[layer.columns[k].source] != 0 ? 1 : 0;
    active[count] = static_cast<std::uint16_t>(k);
    count += is_active;
    entries += is_active * layer.columns[k].size;
  }
  if (layer.columns.empty() || kEntryCost * entries + kColumnCost * count > layer.entries)
    return std::nullopt;
  return count;
}

template <class Real>
HWY_INLINE void add_column(const Sweep<Real>& sweep, const SweepColumn& column, const Real* slots,
                           Real* sums) {
  const hn::CappedTag<Real, 1> d;
  const auto feature = hn::Set(d, slots[column.source]);
  const std::uint32_t* rows = sweep.column_rows + column.first;
  const Real* weights = sweep.column_weights + column.first;
  for (std::size_t k = 0, size = column.size; k < size; ++k) {
    Real* sum = sums + rows[k];
    hn::StoreU(hn::MulAdd(hn::LoadU(d, weights + k), feature, hn::LoadU(d, sum)), d, sum);
  }
}

template <class Real>
void sweep_one(const Sweep<Real>& sweep, Real* slots) {
  Cursor<Real> at{sweep.lengths, sweep.sources, sweep.weights};
  Real* out = slots + sweep.first_slot;
  std::uint16_t active[SweepLayer::kMostColumns];
  for (const SweepLayer& layer : sweep.layers) {
    const std::optional<std::size_t> count = list_active(layer, slots, active);
    Real* const sums = out;
    for (Index slice = 0; slice < layer.slices; ++slice, at.advance(), out += kSliceRows)
      add_for_one(count ? 0 : *at.length, at.sources, at.weights, slots, out);
    for (std::size_t k = 0; k < count.value_or(0); ++k)
      add_column(sweep, layer.columns[active[k]], slots, sums);
    if (!layer.activation) continue;
    activate(hn::CappedTag<Real, kSliceRows>(), *layer.activation, sweep.negative_slope, sums,
             out - sums);
  }
}

template <class Real>
void sweep_lanes(const Sweep<Real>& sweep, Real* slots) {
  constexpr std::size_t kLine = kSweepLanes<Real>;
  constexpr std::size_t kBlock = kSliceRows * kLine;
  Cursor<Real> at{sweep.lengths, sweep.sources, sweep.weights};
  Real* out = slots + sweep.first_slot * kLine;
  for (const SweepLayer& layer : sweep.layers) {
    for (Index slice = 0; slice < layer.slices; ++slice, at.advance(), out += kBlock) {
      add_for_lanes(*at.length, at.sources, at.weights, slots, out);
      if (layer.activation)
        activate(hn::CappedTag<Real, kLine>(), *layer.activation, sweep.negative_slope, out,
                 kBlock);
    }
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
