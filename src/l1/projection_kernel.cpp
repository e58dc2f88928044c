#include "l1/projection_kernel.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "l1/projection_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace infimum::l1::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr Index kGroup = 4;
/// Bytes ahead of each row that are fetched early; the hardware stops at every page.
constexpr std::size_t kAhead = 1024;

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
    const Real* next[kGroup] = {row(first), row(first + 1), row(first + 2), row(first + 3)};
    const Real* last[kGroup] = {row(first - 4), row(first - 3), row(first - 2), row(first - 1)};
    const auto w0 = hn::Set(d, weight(first - 4));
    const auto w1 = hn::Set(d, weight(first - 3));
    const auto w2 = hn::Set(d, weight(first - 2));
    const auto w3 = hn::Set(d, weight(first - 1));
    auto d0 = hn::Zero(d);
    auto d1 = d0;
    auto d2 = d0;
    auto d3 = d0;
    for (std::size_t j = 0; j < length; j += hn::Lanes(d)) {
      for (const Real* stream : next) __builtin_prefetch(stream + j + kAhead / sizeof(Real));
      const auto part = hn::Load(d, v + j);
      d0 = hn::MulAdd(hn::Load(d, next[0] + j), part, d0);
      d1 = hn::MulAdd(hn::Load(d, next[1] + j), part, d1);
      d2 = hn::MulAdd(hn::Load(d, next[2] + j), part, d2);
      d3 = hn::MulAdd(hn::Load(d, next[3] + j), part, d3);
      auto total = hn::MulAdd(hn::Load(d, last[0] + j), w0, hn::Load(d, sum + j));
      total = hn::MulAdd(hn::Load(d, last[1] + j), w1, total);
      total = hn::MulAdd(hn::Load(d, last[2] + j), w2, total);
      hn::Store(hn::MulAdd(hn::Load(d, last[3] + j), w3, total), d, sum + j);
    }
    const Real dots[kGroup] = {
        hn::GetLane(hn::SumOfLanes(d, d0)), hn::GetLane(hn::SumOfLanes(d, d1)),
        hn::GetLane(hn::SumOfLanes(d, d2)), hn::GetLane(hn::SumOfLanes(d, d3))};
    for (Index i = first; i < std::min(first + kGroup, pass.count); ++i) {
      pass.misfit[i] = dots[i - first] - pass.target[i];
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
