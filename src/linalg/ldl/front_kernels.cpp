// Highway includes this file once for each instruction set.
#include "linalg/ldl/front_kernels.hpp"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "linalg/ldl/front_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "linalg/dense/register_tile.hpp"
#include "linalg/vector_loop.hpp"

HWY_BEFORE_NAMESPACE();
namespace infimum::linalg::HWY_NAMESPACE {

/// A pivot that has shrunk below this share of its diagonal entry is rounding error. It becomes so
/// large that its unknown is zero, as befits a dependent row (Wright, 1999).
constexpr double kLostPivot = 1e-16;
constexpr double kHugePivot = 1e100;

template <Index kWidth>
HWY_INLINE void update_group(const DenseView c, const DenseView whole, const double* pivots) {
  double weights[kMostDepth * kWidth];
  for (Index first = 0; first < whole.cols; first += kMostDepth) {
    const DenseView l = whole.col_range(first, kMostDepth);
    for (Index p = 0; p < l.cols; ++p) {
      for (Index j = 0; j < kWidth; ++j) weights[p * kWidth + j] = l(j, p) * pivots[first + p];
    }
    update_columns<kWidth>(c, l, weights);
  }
}

void update_lower(const DenseView& c, const DenseView& l, const double* pivots) {
  for (Index j = 0; j < c.cols; j += kGroup) {
    with_width(c.cols - j, [&]<Index kWidth>() HWY_ATTR {
      update_group<kWidth>(c.col_range(j, kWidth).row_range(j, c.rows), l.row_range(j, c.rows),
                           pivots);
    });
  }
}

// A tile of c that fills the vector registers (Goto and van de Geijn, 2008).
constexpr Index kTileLanes = hn::MaxLanes(kTag);
constexpr Index kTileVectors = 3;
constexpr Index kTileRows = kTileVectors * kTileLanes;
constexpr Index kTileCols = kTileLanes == kMostLanes ? 8 : 4;

/// Copies rows of l, each column times its factor, into consecutive groups of kHeight numbers.
template <Index kHeight>
HWY_INLINE void pack_rows(const DenseView& l, const double* factors, double* HWY_RESTRICT packed) {
  for (Index p = 0; p < l.cols; ++p, packed += kHeight) {
    const double* HWY_RESTRICT column = l.start_of(p);
    const double factor = factors != nullptr ? factors[p] : 1;
    if (l.rows == kHeight) {
      for (Index i = 0; i < kHeight; ++i) packed[i] = factor * column[i];
    } else {
      for (Index i = 0; i < kHeight; ++i) packed[i] = i < l.rows ? factor * column[i] : 0;
    }
  }
}

HWY_INLINE void subtract_tile(const DenseView& c, Index depth, const double* left,
                              const double* right) {
  Vec sums[kTileCols][kTileVectors];
  for (Index j = 0; j < kTileCols; ++j) {
    for (Vec& sum : sums[j]) sum = all(0);
    if (j >= c.cols) continue;
    for (Index i = 0; i <= kTileRows; i += kMostLanes) __builtin_prefetch(c.start_of(j) + i, 1);
  }
  for (Index p = 0; p < depth; ++p, left += kTileRows, right += kTileCols) {
    Vec entries[kTileVectors];
    for (Index i = 0; i < kTileVectors; ++i) entries[i] = hn::Load(kTag, left + i * kTileLanes);
    for (Index j = 0; j < kTileCols; ++j) {
      for (Index i = 0; i < kTileVectors; ++i)
        sums[j][i] = hn::MulAdd(entries[i], all(right[j]), sums[j][i]);
    }
  }
  const bool is_whole = c.rows == kTileRows && c.cols == kTileCols;
  HWY_ALIGN double edge[kTileCols][kTileRows];
#pragma GCC unroll 8
  for (Index j = 0; j < kTileCols; ++j) {
#pragma GCC unroll 3
    for (Index i = 0; i < kTileVectors; ++i) {
      const Whole at{i * kTileLanes};
      is_whole ? at.store(hn::Sub(at.load(c.start_of(j)), sums[j][i]), c.start_of(j))
               : at.store(sums[j][i], edge[j]);
    }
  }
  for (Index j = 0; j < c.cols && !is_whole; ++j) {
    for (Index i = 0; i < c.rows; ++i) c(i, j) -= edge[j][i];
  }
}

void update_packed(const DenseView& c, const DenseView& whole, const double* pivots, double* pack) {
  double* left = pack + std::ptrdiff_t{kPackDepth} * kWidestStrip;
  for (Index first = 0; first < whole.cols; first += kPackDepth) {
    const DenseView l = whole.col_range(first, kPackDepth);
    const auto right = [&](Index j) { return pack + std::ptrdiff_t{j} * l.cols; };
    for (Index j = 0; j < c.cols; j += kTileCols)
      pack_rows<kTileCols>(l.row_range(j, std::min(kTileCols, c.cols - j)), pivots + first,
                           right(j));
    for (Index i = 0; i < c.rows; i += kTileRows) {
      pack_rows<kTileRows>(l.row_range(i, kTileRows), nullptr, left);
      for (Index j = 0; j < std::min(c.cols, i + kTileRows); j += kTileCols)
        subtract_tile(c.row_range(i, kTileRows).col_range(j, kTileCols), l.cols, left, right(j));
    }
  }
}

/// The diagonal of L keeps the inverses of the pivots.
template <Index kWidth>
HWY_INLINE Index factor_group(const DenseView a, double* pivots) {
  Index lost = 0;
  double l[kWidth][kWidth];
  for (Index j = 0; j < kWidth; ++j) {
    const double share = a(j, j) / pivots[j];
    lost += share > kLostPivot ? 0 : 1;
    pivots[j] = share > kLostPivot ? a(j, j) : std::copysign(kHugePivot, pivots[j]);
    l[j][j] = a(j, j) = 1 / pivots[j];
    for (Index i = kWidth - 1; i > j; --i) {
      l[i][j] = a(i, j) * l[j][j];
      for (Index k = j + 1; k <= i; ++k) a(i, k) -= l[i][j] * a(k, j);
      a(i, j) = l[i][j];
    }
  }
  const DenseView rest = a.row_range(kWidth, a.rows);
  for_each_vector(rest.rows, [&](auto at) HWY_ATTR {
    Vec scaled[kWidth];
    for (Index j = 0; j < kWidth; ++j) scaled[j] = at.load(rest.start_of(j));
    for (Index j = 0; j < kWidth; ++j) {
      for (Index k = 0; k < j; ++k) scaled[j] = hn::NegMulAdd(scaled[k], all(l[j][k]), scaled[j]);
      at.store(hn::Mul(scaled[j], all(l[j][j])), rest.start_of(j));
    }
  });
  return lost;
}

Index factor_columns(const DenseView& panel, double* pivots) {
  Index lost = 0;
  for (Index j = 0; j < panel.cols; j += kGroup) {
    const DenseView rest = panel.row_range(j, panel.rows);
    with_width(panel.cols - j, [&]<Index kWidth>() HWY_ATTR {
      update_group<kWidth>(rest.col_range(j, kWidth), rest.col_range(0, j), pivots);
      lost += factor_group<kWidth>(rest.col_range(j, kWidth), pivots + j);
    });
  }
  return lost;
}

/// Solves with the triangle at the top of kWidth columns, which are `stride` apart.
template <Index kWidth>
HWY_INLINE void forward_triangle(const double* l, std::ptrdiff_t stride, double* x,
                                 double* solved) {
  for (Index j = 0; j < kWidth; ++j) {
    solved[j] = x[j];
    for (Index k = 0; k < j; ++k) solved[j] -= l[k * stride + j] * solved[k];
    x[j] = solved[j];
  }
}

template <Index kWidth>
HWY_INLINE void backward_triangle(const double* l, std::ptrdiff_t stride, double* x, double* sums) {
  for (Index j = kWidth - 1; j >= 0; --j) {
    sums[j] = x[j] * l[j * stride + j] - sums[j];
    for (Index i = j + 1; i < kWidth; ++i) sums[j] -= l[j * stride + i] * sums[i];
    x[j] = sums[j];
  }
}

void sweep_forward(std::span<const Front> fronts, const Index* all_rows, const double* factor,
                   double* x, double* work) {
  for (const Front& front : fronts) {
    const Index* rows = all_rows + front.rows;
    const std::ptrdiff_t stride = front.height();
    const double* l = factor + front.panel;
    if (front.pivots <= kGroup) {
      with_width(front.pivots, [&]<Index kWidth>() HWY_ATTR {
        double solved[kWidth];
        forward_triangle<kWidth>(l, stride, x + front.first, solved);
        for (Index i = 0; i < front.below; ++i) {
          double sum = l[kWidth + i] * solved[0];
          for (Index j = 1; j < kWidth; ++j) sum += l[j * stride + kWidth + i] * solved[j];
          x[rows[i]] -= sum;
        }
      });
      continue;
    }
    std::copy_n(x + front.first, front.pivots, work);
    for (Index i = 0; i < front.below; ++i) work[front.pivots + i] = x[rows[i]];
    for (Index first = 0; first < front.pivots; first += kGroup, l += kGroup * (stride + 1)) {
      with_width(front.pivots - first, [&]<Index kWidth>() HWY_ATTR {
        double solved[kWidth];
        forward_triangle<kWidth>(l, stride, work + first, solved);
        double* rest = work + first + kWidth;
        for_each_vector(stride - first - kWidth, [&](auto at) HWY_ATTR {
          Vec sum = at.load(rest);
          for (Index j = 0; j < kWidth; ++j) {
            sum = hn::NegMulAdd(at.load(l + j * stride + kWidth), all(solved[j]), sum);
          }
          at.store(sum, rest);
        });
      });
    }
    std::copy_n(work, front.pivots, x + front.first);
    for (Index i = 0; i < front.below; ++i) x[rows[i]] = work[front.pivots + i];
  }
}

void sweep_backward(std::span<const Front> fronts, const Index* all_rows, const double* factor,
                    double* x, double* work) {
  for (auto f = std::ssize(fronts) - 1; f >= 0; --f) {
    const Front& front = fronts[f];
    const Index* rows = all_rows + front.rows;
    const std::ptrdiff_t stride = front.height();
    if (front.pivots <= kGroup) {
      with_width(front.pivots, [&]<Index kWidth>() HWY_ATTR {
        const double* l = factor + front.panel;
        double sums[kWidth] = {};
        for (Index i = front.below - 1; i >= 0; --i) {
          for (Index j = 0; j < kWidth; ++j) sums[j] += l[j * stride + kWidth + i] * x[rows[i]];
        }
        backward_triangle<kWidth>(l, stride, x + front.first, sums);
      });
      continue;
    }
    std::copy_n(x + front.first, front.pivots, work);
    for (Index i = 0; i < front.below; ++i) work[front.pivots + i] = x[rows[i]];
    for (Index first = (front.pivots - 1) / kGroup * kGroup; first >= 0; first -= kGroup) {
      with_width(front.pivots - first, [&]<Index kWidth>() HWY_ATTR {
        const double* l = factor + front.panel + first * (stride + 1);
        Vec parts[kWidth];
        for (Vec& part : parts) part = all(0);
        for_each_vector(stride - first - kWidth, [&](auto at) HWY_ATTR {
          const Vec known = at.load(work + first + kWidth);
          for (Index j = 0; j < kWidth; ++j) {
            parts[j] = hn::MulAdd(at.load(l + j * stride + kWidth), known, parts[j]);
          }
        });
        double sums[kWidth];
        for (Index j = 0; j < kWidth; ++j) sums[j] = sum_of(parts[j]);
        backward_triangle<kWidth>(l, stride, work + first, sums);
      });
    }
    std::copy_n(work, front.pivots, x + front.first);
  }
}

}  // namespace infimum::linalg::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace infimum::linalg {

FrontKernels front_kernels(SimdLevel level) {
  return {INFIMUM_SIMD_FUNCTION(level, factor_columns), INFIMUM_SIMD_FUNCTION(level, update_lower),
          INFIMUM_SIMD_FUNCTION(level, update_packed), INFIMUM_SIMD_FUNCTION(level, sweep_forward),
          INFIMUM_SIMD_FUNCTION(level, sweep_backward)};
}

}  // namespace infimum::linalg
#endif
