// Loops over arrays of doubles of any length. Include it after hwy/highway.h: its guard toggles, so
// that it is compiled once for each instruction set.
#if defined(INFIMUM_VECTOR_LOOP) == defined(HWY_TARGET_TOGGLE)
#ifdef INFIMUM_VECTOR_LOOP
#undef INFIMUM_VECTOR_LOOP
#else
#define INFIMUM_VECTOR_LOOP
#endif

#include <hwy/highway.h>

#include <algorithm>

#include "infimum/sparse_matrix.hpp"

HWY_BEFORE_NAMESPACE();
namespace infimum::linalg::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr Index kMostLanes = 8;
using Tag = hn::CappedTag<double, kMostLanes>;
using Vec = hn::Vec<Tag>;
constexpr Tag kTag;

/// A full vector's worth of an array.
struct Whole {
  Index first;

  HWY_INLINE Vec load(const double* x) const { return hn::LoadU(kTag, x + first); }
  HWY_INLINE void store(Vec v, double* x) const { hn::StoreU(v, kTag, x + first); }
};

/// The end of an array, read as if zeros followed.
struct Tail {
  Index first;
  Index count;

  HWY_INLINE Vec load(const double* x) const {
#if HWY_MEM_OPS_MIGHT_FAULT
    HWY_ALIGN double padded[kMostLanes] = {};
    std::copy_n(x + first, count, padded);
    return hn::Load(kTag, padded);
#else
    return hn::MaskedLoad(hn::FirstN(kTag, count), kTag, x + first);
#endif
  }
  HWY_INLINE void store(Vec v, double* x) const {
#if HWY_MEM_OPS_MIGHT_FAULT
    HWY_ALIGN double padded[kMostLanes];
    hn::Store(v, kTag, padded);
    std::copy_n(padded, count, x + first);
#else
    hn::BlendedStore(v, hn::FirstN(kTag, count), kTag, x + first);
#endif
  }
};

template <class Size, class Body>
HWY_INLINE void for_each_vector(Size size, const Body& body) {
  const auto count = static_cast<Index>(size);
  const auto lanes = static_cast<Index>(hn::Lanes(kTag));
  Index i = 0;
  for (; i + lanes <= count; i += lanes) body(Whole{i});
  if (i < count) body(Tail{i, count - i});
}

HWY_INLINE Vec all(double x) {
  return hn::Set(kTag, x);
}

HWY_INLINE double sum_of(Vec v) {
  return hn::GetLane(hn::SumOfLanes(kTag, v));
}

}  // namespace infimum::linalg::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
