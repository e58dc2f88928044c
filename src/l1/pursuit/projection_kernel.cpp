#include "l1/pursuit/projection_kernel.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "l1/pursuit/projection_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace infimum::l1::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// Bytes ahead of each row that are fetched early; the hardware stops at every page.
constexpr std::size_t kAhead = 512;
/// Rows that are read side by side, which keeps more loads in flight.
constexpr Index kGroup = 4;

/// One loop takes the dot products of a group of rows from memory, and adds the group before it
/// from the cache, so memory never waits for the additions.
template <class Real>
void pipeline(const RowPass<Real>& pass) {
  const hn::CappedTag<Real, kRowMultiple> d;
  const auto row = [&](Index i) {
    return pass.rows + pass.length * std::clamp(i, 0, pass.count - 1);
  };
  const auto weight = [&](Index i) { return i >= 0 && i < pass.count ? pass.misfit[i] : Real{0}; };
  const Real* HWY_RESTRICT v = pass.v;
  Real* HWY_RESTRICT sum = pass.sum;
  const std::size_t length = pass.length;
  for (Index first = 0; pass.count > 0 && first < pass.count + kGroup; first += kGroup) {
    const Real* next[kGroup];
    const Real* last[kGroup];
    decltype(hn::Zero(d)) weights[kGroup];
    decltype(hn::Zero(d)) dots[kGroup];
    for (Index g = 0; g < kGroup; ++g) {
      next[g] = row(first + g);
      last[g] = row(first + g - kGroup);
      weights[g] = hn::Set(d, weight(first + g - kGroup));
      dots[g] = hn::Zero(d);
    }
    for (std::size_t j = 0; j < length; j += hn::Lanes(d)) {
      for (const Real* stream : next) __builtin_prefetch(stream + j + kAhead / sizeof(Real));
      const auto part = hn::Load(d, v + j);
      auto total = hn::Load(d, sum + j);
      for (Index g = 0; g < kGroup; ++g) {
        dots[g] = hn::MulAdd(hn::Load(d, next[g] + j), part, dots[g]);
        total = hn::MulAdd(hn::Load(d, last[g] + j), weights[g], total);
      }
      hn::Store(total, d, sum + j);
    }
    for (Index g = 0; g < kGroup; ++g) {
      const Real dot = hn::GetLane(hn::SumOfLanes(d, dots[g]));
      if (first + g < pass.count) pass.misfit[first + g] = dot - pass.target[first + g];
    }
  }
}

void pass_of_floats(const RowPass<float>& pass) {
  pipeline(pass);
}
void pass_of_doubles(const RowPass<double>& pass) {
  pipeline(pass);
}

}  // namespace infimum::l1::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace infimum::l1 {

void run_row_pass(const RowPass<float>& pass, linalg::SimdLevel level) {
  INFIMUM_SIMD_FUNCTION(level, pass_of_floats)(pass);
}

void run_row_pass(const RowPass<double>& pass, linalg::SimdLevel level) {
  INFIMUM_SIMD_FUNCTION(level, pass_of_doubles)(pass);
}

}  // namespace infimum::l1
#endif
