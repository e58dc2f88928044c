#include "sim/sim_kernels.hpp"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/sim_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace infimum::sim::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, kRowPadding>;
using Pack = hn::Vec<Floats>;
constexpr auto kStep = static_cast<Index>(hn::MaxLanes(Floats()));

void add_lines(std::span<const Index> index, const double* value, const double* panel,
               double* line) {
  const hn::CappedTag<double, 8> d;
  constexpr std::size_t kWidth = hn::MaxLanes(d);
  decltype(hn::Zero(d)) sums[kLanes / kWidth];
  for (std::size_t g = 0; g < std::size(sums); ++g) sums[g] = hn::LoadU(d, line + g * kWidth);
  for (const Index feature : index) {
    const auto weight = hn::Set(d, *value++);
    const double* source = panel + static_cast<std::size_t>(feature) * kLanes;
    for (std::size_t g = 0; g < std::size(sums); ++g) {
      sums[g] = hn::MulAdd(weight, hn::LoadU(d, source + g * kWidth), sums[g]);
    }
  }
  for (std::size_t g = 0; g < std::size(sums); ++g) hn::StoreU(sums[g], d, line + g * kWidth);
}

/// x − x is 0 for a finite x, and NaN otherwise.
template <class Real>
bool are_finite(std::span<const Real> numbers) {
  const hn::ScalableTag<Real> d;
  auto bits = hn::Zero(d);
  std::size_t k = 0;
  for (; k + hn::Lanes(d) <= numbers.size(); k += hn::Lanes(d)) {
    const auto x = hn::LoadU(d, numbers.data() + k);
    bits = hn::Or(bits, hn::Sub(x, x));
  }
  return hn::AllTrue(d, hn::Eq(bits, hn::Zero(d))) &&
         std::ranges::all_of(numbers.subspan(k), [](Real x) { return std::isfinite(x); });
}

HWY_INLINE Pack load(const float* numbers, Index j) {
  return hn::Load(Floats(), numbers + j);
}
HWY_INLINE void store(Pack pack, float* numbers, Index j) {
  hn::Store(pack, Floats(), numbers + j);
}
HWY_INLINE Pack all(float number) {
  return hn::Set(Floats(), number);
}
HWY_INLINE float total(Pack pack) {
  return hn::GetLane(hn::SumOfLanes(Floats(), pack));
}
/// max(size − shift × weight, 0).
HWY_INLINE Pack lowered(Pack size, float shift, Pack weight) {
  return hn::Max(hn::NegMulAdd(all(shift), weight, size), all(0));
}

/// The least θ ≥ 0 with Σ c max(size − θc, 0) ≤ radius, by Newton's method from below (Michelot).
float ball_multiplier(const ProxRow& row, const float* sizes) {
  float theta = 0;
  for (int step = 0; step < kMostBallSteps && std::isfinite(row.radius); ++step) {
    Pack norm = all(0);
    Pack slope = all(0);
    for (Index j = 0; j < row.length; j += kStep) {
      const Pack c = load(row.ball, j);
      const Pack size = lowered(load(sizes, j), theta, c);
      norm = hn::MulAdd(c, size, norm);
      slope = hn::MulAdd(c, hn::IfThenElseZero(hn::Gt(size, all(0)), c), slope);
    }
    const float next = theta + (total(norm) - row.radius) / total(slope);
    if (!(next > theta) || !std::isfinite(next)) break;
    theta = next;
  }
  return theta;
}

struct Tally {
  Pack primal = all(0);
  Pack change = all(0);
  Pack point = all(0);
  Pack dual = all(0);
  Pack nonzeros = all(0);

  HWY_INLINE void add_gap(Pack gap) { primal = hn::MulAdd(gap, gap, primal); }

  /// Counts and stores the new z and u.
  HWY_INLINE void advance(const ProxRow& row, Index j, Pack z, Pack u, Pack sparse) {
    const Pack step = hn::Sub(z, load(row.z, j));
    change = hn::MulAdd(step, step, change);
    point = hn::MulAdd(z, z, point);
    dual = hn::MulAdd(u, u, dual);
    nonzeros = hn::Add(nonzeros, hn::IfThenZeroElse(hn::Eq(sparse, all(0)), all(1)));
    store(z, row.z, j);
    store(u, row.u, j);
    store(hn::MulAdd(load(row.cross, j), all(row.inverse_rho), hn::Sub(z, u)), row.rhs, j);
  }

  [[nodiscard]] HWY_INLINE RowResiduals sums() const {
    return {total(primal), total(change), total(point), total(dual), total(nonzeros)};
  }
};

/// Soft-thresholding and then projecting on the ball is the joint proximal step.
RowResiduals two_block_step(const ProxRow& row) {
  float* sizes = row.rhs;
  for (Index j = 0; j < row.length; j += kStep) {
    const Pack z = load(row.z, j);
    const Pack v =
        hn::MulAdd(all(kRelaxation), hn::Sub(load(row.x, j), z), hn::Add(z, load(row.u, j)));
    store(v, row.u, j);
    store(lowered(hn::Abs(v), row.threshold, load(row.penalty, j)), sizes, j);
  }
  if (row.excluded >= 0) sizes[row.excluded] = 0;
  const float theta = ball_multiplier(row, sizes);
  Tally tally{};
  for (Index j = 0; j < row.length; j += kStep) {
    const Pack v = load(row.u, j);
    const Pack z = hn::CopySign(lowered(load(sizes, j), theta, load(row.ball, j)), v);
    tally.add_gap(hn::Sub(load(row.x, j), z));
    tally.advance(row, j, z, hn::Sub(v, z), z);
  }
  return tally.sums();
}

/// z is the mean of the three new copies, each with its dual.
RowResiduals consensus_step(const ProxRow& row) {
  float* sizes = row.rhs;
  for (Index j = 0; j < row.length; j += kStep) {
    const Pack v = hn::Sub(load(row.z, j), load(row.sparse_dual, j));
    store(hn::CopySign(lowered(hn::Abs(v), row.threshold, load(row.penalty, j)), v), row.sparse, j);
    store(hn::Abs(hn::Sub(load(row.z, j), load(row.ball_dual, j))), sizes, j);
  }
  if (row.excluded >= 0) row.sparse[row.excluded] = 0;
  const float theta = ball_multiplier(row, sizes);
  Tally tally{};
  for (Index j = 0; j < row.length; j += kStep) {
    const Pack copies[] = {load(row.x, j), load(row.sparse, j),
                           hn::CopySign(lowered(load(sizes, j), theta, load(row.ball, j)),
                                        hn::Sub(load(row.z, j), load(row.ball_dual, j)))};
    const Pack first = hn::Add(copies[0], load(row.u, j));
    const Pack second = hn::Add(copies[1], load(row.sparse_dual, j));
    const Pack third = hn::Add(copies[2], load(row.ball_dual, j));
    const Pack z = hn::Mul(hn::Add(hn::Add(first, second), third), all(1.0F / 3));
    for (const Pack& copy : copies) tally.add_gap(hn::Sub(copy, z));
    store(hn::Sub(second, z), row.sparse_dual, j);
    store(hn::Sub(third, z), row.ball_dual, j);
    tally.advance(row, j, z, hn::Sub(first, z), copies[1]);
  }
  return tally.sums();
}

SimKernels all_kernels() {
  return {add_lines, two_block_step, consensus_step, are_finite<float>, are_finite<double>};
}

}  // namespace infimum::sim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace infimum::sim {

SimKernels sim_kernels(linalg::SimdLevel level) {
  return INFIMUM_SIMD_FUNCTION(level, all_kernels)();
}

}  // namespace infimum::sim
#endif
