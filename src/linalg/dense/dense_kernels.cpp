// Highway includes this file once for each instruction set.
#include "linalg/dense/dense_kernels.hpp"

#include <algorithm>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "linalg/dense/dense_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "linalg/dense/register_tile.hpp"
#include "linalg/vector_loop.hpp"

HWY_BEFORE_NAMESPACE();
namespace infimum::linalg::HWY_NAMESPACE {

constexpr double kInf = std::numeric_limits<double>::infinity();

void add_scaled(std::span<double> y, double scale, const double* x) {
  for_each_vector(y.size(), [=](auto at) HWY_ATTR {
    at.store(hn::MulAdd(all(scale), at.load(x), at.load(y.data())), y.data());
  });
}

void drop_small(std::span<double> x, double least) {
  for_each_vector(x.size(), [=](auto at) HWY_ATTR {
    const Vec v = at.load(x.data());
    at.store(hn::IfThenZeroElse(hn::Lt(hn::Abs(v), all(least)), v), x.data());
  });
}

double largest_magnitude(std::span<const double> x) {
  Vec largest = all(0);
  for_each_vector(
      x.size(), [&](auto at) HWY_ATTR { largest = hn::Max(largest, hn::Abs(at.load(x.data()))); });
  return hn::GetLane(hn::MaxOfLanes(kTag, largest));
}

SignedSum dot(std::span<const double> x, const double* y) {
  Vec total = all(0);
  Vec magnitude = all(0);
  for_each_vector(x.size(), [&](auto at) HWY_ATTR {
    const Vec term = hn::Mul(at.load(x.data()), at.load(y));
    total = hn::Add(total, term);
    magnitude = hn::Add(magnitude, hn::Abs(term));
  });
  return {sum_of(total), sum_of(magnitude)};
}

void update_with_row_norms(DenseView a, const double* u, const double* v, double* norms) {
  constexpr Index kColsAtOnce = 8;  // Their share of a norm stays in a register.
  for (Index first = 0; first < a.cols; first += kColsAtOnce) {
    const Index end = std::min(first + kColsAtOnce, a.cols);
    for_each_vector(a.rows, [=](auto at) HWY_ATTR {
      const Vec left = at.load(u);
      Vec norm = at.load(norms);
      for (Index j = first; j < end; ++j) {
        const Vec entry = hn::MulAdd(left, all(v[j]), at.load(&a(0, j)));
        at.store(entry, &a(0, j));
        norm = hn::MulAdd(entry, entry, norm);
      }
      at.store(norm, norms);
    });
  }
}

void update_with_column_norms(DenseView a, const double* u, const double* v, double* norms) {
  for (Index j = 0; j < a.cols; ++j) {
    double* column = &a(0, j);
    const Vec right = all(v[j]);
    Vec norm = all(0);
    for_each_vector(a.rows, [&](auto at) HWY_ATTR {
      const Vec entry = hn::MulAdd(at.load(u), right, at.load(column));
      at.store(entry, column);
      norm = hn::MulAdd(entry, entry, norm);
    });
    norms[j] += sum_of(norm);
  }
}

void rank_one_update(const DenseView& a, const double* u, const double* v, Lines lines,
                     double* norms) {
  (lines == Lines::rows ? update_with_row_norms : update_with_column_norms)(a, u, v, norms);
}

void update_sketch(std::span<SketchBlock> blocks, const float* u, const float* v, float* norms) {
  const hn::CappedTag<float, SketchBlock::kLines> tag;
  for (SketchBlock& block : blocks) {
    for (std::size_t line = 0; line < SketchBlock::kLines; line += hn::Lanes(tag)) {
      const auto left = hn::LoadU(tag, u + line);
      const auto update = [&](Index bucket, auto norm) HWY_ATTR {
        float* place = &block.entry[bucket][line];
        const auto entry = hn::MulAdd(left, hn::Set(tag, v[bucket]), hn::Load(tag, place));
        hn::Store(entry, tag, place);
        return hn::MulAdd(entry, entry, norm);
      };
      auto even = hn::Zero(tag);  // Two sums, so that neither waits for the other.
      auto odd = hn::Zero(tag);
      for (Index bucket = 0; bucket < SketchBlock::kBuckets; bucket += 2) {
        even = update(bucket, even);
        odd = update(bucket + 1, odd);
      }
      hn::StoreU(hn::Add(even, odd), tag, norms + line);
    }
    u += SketchBlock::kLines;
    norms += SketchBlock::kLines;
  }
}

Index steepest_violation(const BoundedValues& x, const double* weight, double tolerance) {
  Vec best = all(0);
  Vec best_index = all(-1);
  const Vec lane = hn::Iota(kTag, 0);
  for_each_vector(x.value.size(), [&](auto at) HWY_ATTR {
    const Vec value = at.load(x.value.data());
    const Vec violation =
        hn::Max(hn::Sub(at.load(x.lower), value), hn::Sub(value, at.load(x.upper)));
    const Vec merit = hn::Div(hn::Mul(violation, violation), at.load(weight));
    const auto is_better = hn::And(hn::Gt(violation, all(tolerance)), hn::Gt(merit, best));
    best = hn::IfThenElse(is_better, merit, best);
    best_index = hn::IfThenElse(is_better, hn::Add(lane, all(at.first)), best_index);
  });
  const auto is_best = hn::Eq(best, hn::MaxOfLanes(kTag, best));
  return static_cast<Index>(
      hn::GetLane(hn::MinOfLanes(kTag, hn::IfThenElse(is_best, best_index, all(kInf)))));
}

double steps_to_bounds(const BoundedValues& x, const Motion& motion, double* steps) {
  Vec longest = all(kInf);
  for_each_vector(x.value.size(), [&](auto at) HWY_ATTR {
    const Vec value = at.load(x.value.data());
    const Vec rate = hn::Mul(at.load(motion.rate), all(motion.direction));
    const Vec room =
        hn::Max(all(0), hn::IfThenElse(hn::Gt(rate, all(0)), hn::Sub(at.load(x.upper), value),
                                       hn::Sub(value, at.load(x.lower))));
    const auto moves = hn::Gt(hn::Abs(rate), all(motion.least_rate));
    const Vec slowness = hn::Div(all(1), hn::Abs(rate));
    const Vec step = hn::IfThenElse(moves, hn::Mul(room, slowness), all(kInf));
    at.store(step, steps);
    const Vec relaxed = hn::MulAdd(all(motion.tolerance), slowness, step);
    const auto blocks = hn::And(moves, hn::Eq(at.load(motion.toll), all(kInf)));
    longest = hn::Min(longest, hn::IfThenElse(blocks, relaxed, all(kInf)));
  });
  return hn::GetLane(hn::MinOfLanes(kTag, longest));
}

void low_rank_update(const DenseView& a, const DenseView& u, const DenseView& v) {
  for (Index j = 0; j < a.cols; j += kGroup) {
    with_width(a.cols - j, [&]<Index kWidth>() HWY_ATTR {
      double weights[kMostDepth * kWidth];
      for (Index p = 0; p < v.cols; ++p) {
        for (Index k = 0; k < kWidth; ++k) weights[p * kWidth + k] = -v(j + k, p);
      }
      update_columns<kWidth>(a.col_range(j, kWidth), u, weights);
    });
  }
}

const DenseKernels* kernel_table() {
  static constexpr DenseKernels kTable{add_scaled,    drop_small,         largest_magnitude,
                                       dot,           rank_one_update,    low_rank_update,
                                       update_sketch, steepest_violation, steps_to_bounds};
  return &kTable;
}

}  // namespace infimum::linalg::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace infimum::linalg {

const DenseKernels& dense_kernels(SimdLevel level) {
  return *INFIMUM_SIMD_FUNCTION(level, kernel_table)();
}

}  // namespace infimum::linalg
#endif
