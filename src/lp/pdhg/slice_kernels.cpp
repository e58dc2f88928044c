// Highway includes this file once for each instruction set.
#include "lp/pdhg/slice_kernels.hpp"

#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lp/pdhg/slice_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "linalg/vector_loop.hpp"

HWY_BEFORE_NAMESPACE();
namespace infimum::lp::pdhg::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using linalg::HWY_NAMESPACE::all;
using linalg::HWY_NAMESPACE::kTag;
using linalg::HWY_NAMESPACE::Vec;

constexpr Index kLanes = hn::MaxLanes(kTag);
constexpr Index kParts = kSliceLines / kLanes;

/// By single loads, which beat the gather instructions of both AMD's and Intel's processors.
template <class Tag>
HWY_INLINE hn::Vec<Tag> gather(Tag tag, const double* operand, const Index* indices) {
  if constexpr (hn::MaxLanes(Tag()) == 1) {
    return hn::Set(tag, operand[indices[0]]);
  } else if constexpr (hn::MaxLanes(Tag()) == 2) {
    std::array<std::uint32_t, 2> pair;
    std::memcpy(pair.data(), indices, sizeof pair);
    const std::array both{operand[pair[0]], operand[pair[1]]};
    return hn::LoadU(tag, both.data());
  } else {
#if HWY_TARGET != HWY_SCALAR
    const hn::Half<Tag> half;
    return hn::Combine(tag, gather(half, operand, indices + hn::MaxLanes(half)),
                       gather(half, operand, indices));
#endif
  }
}

/// Calls finish(slice, place, lane, products) for each vector of lines.
template <class Finish>
HWY_INLINE void for_each_product(const Slices& matrix, Range range, const double* operand,
                                 const Finish& finish) {
  const Slice* slices = matrix.slices.data();
  const Index* all_indices = matrix.indices.data();
  const double* all_values = matrix.values.data();
  for (std::ptrdiff_t s = range.first; s < range.end(); ++s) {
    const Slice slice = slices[s];
    const Index* indices = all_indices + slice.indices * kSliceLines;
    const double* values = all_values + slice.values * kSliceLines;
    Vec sums[kParts];
    for (Vec& sum : sums) sum = all(0);
    const auto add_step = [&](const auto& operands) HWY_ATTR {
      for (Index p = 0; p < kParts; ++p, indices += kLanes, values += kLanes)
        sums[p] = hn::MulAdd(hn::Load(kTag, values), operands(), sums[p]);
    };
    const auto gathered = [&]() HWY_ATTR { return gather(kTag, operand, indices); };
    Index k = 0;
    for (unsigned runs = slice.consecutive, same = slice.same; (runs | same) != 0;
         runs >>= 1U, same >>= 1U, ++k) {
      if ((runs & 1U) != 0) {
        add_step([&]() HWY_ATTR { return hn::LoadU(kTag, operand + *indices); });
      } else if ((same & 1U) != 0) {
        add_step([&]() HWY_ATTR { return all(operand[*indices]); });
      } else {
        add_step(gathered);
      }
    }
    for (; k < slice.length; ++k) add_step(gathered);
    for (Index p = 0; p < kParts; ++p)
      finish(slice, s * kSliceLines + p * kLanes, p * kLanes, sums[p]);
  }
}

void multiply_slices(const Slices& matrix, Range slices, const double* operand, double* result) {
  for_each_product(matrix, slices, operand,
                   [result](const Slice&, std::ptrdiff_t place, Index, Vec products)
                       HWY_ATTR { hn::Store(products, kTag, result + place); });
}

/// line_rules.hpp has these formulas for one line.
template <Side kSide>
HWY_INLINE void step_slices(const Slices& matrix, Range slices, const HalfStep half) {
  const double* data = matrix.data.data();
  const auto update = [=](const Slice& slice, std::ptrdiff_t place, Index lane,
                          Vec product) HWY_ATTR {
    const auto datum = [&](std::ptrdiff_t group, double factor) HWY_ATTR {
      return hn::Mul(hn::Load(kTag, data + group * kSliceLines + lane), all(factor));
    };
    const Vec lower = datum(slice.bounds, half.bound_factor);
    const Vec upper = datum(slice.bounds + 1, half.bound_factor);
    const auto own_length = hn::Load(hn::Rebind<float, decltype(kTag)>(), half.steps + place);
    const Vec length = hn::Mul(hn::PromoteTo(kTag, own_length), all(half.length));
    const Vec anchor = hn::Load(kTag, half.anchor + place);
    const auto anchored = [&](Vec reflected) HWY_ATTR {
      return hn::MulAdd(all(half.share), hn::Sub(reflected, anchor), anchor);
    };
    Vec z = hn::Load(kTag, half.current + place);
    if constexpr (kSide == kCols) {
      z = anchored(z);
      const Vec moved =
          hn::MulAdd(length, hn::Sub(product, datum(slice.costs, half.cost_factor)), z);
      z = hn::MulSub(all(2), hn::Min(hn::Max(moved, lower), upper), z);
    } else {
      const Vec next = hn::Add(hn::Max(hn::MulAdd(length, hn::Sub(lower, product), z), all(0)),
                               hn::Min(hn::MulAdd(length, hn::Sub(upper, product), z), all(0)));
      z = anchored(hn::MulSub(all(2), next, z));
    }
    hn::Store(z, kTag, half.current + place);
  };
  for_each_product(matrix, slices, half.operand, update);
}

void step_cols(const Slices& matrix, Range slices, const HalfStep& half) {
  step_slices<kCols>(matrix, slices, half);
}

void step_rows(const Slices& matrix, Range slices, const HalfStep& half) {
  step_slices<kRows>(matrix, slices, half);
}

}  // namespace infimum::lp::pdhg::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace infimum::lp::pdhg {

SliceKernels slice_kernels(linalg::SimdLevel level) {
  return {INFIMUM_SIMD_FUNCTION(level, multiply_slices),
          {INFIMUM_SIMD_FUNCTION(level, step_cols), INFIMUM_SIMD_FUNCTION(level, step_rows)}};
}

}  // namespace infimum::lp::pdhg
#endif
