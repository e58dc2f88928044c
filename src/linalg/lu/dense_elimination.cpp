#include "linalg/lu/dense_elimination.hpp"

#include <cblas.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace infimum::linalg {
namespace {

constexpr Index kPanelWidth = 32;
/// Up to this order one panel does it all: the calls into BLAS would cost more than they save.
constexpr Index kLargestUnblocked = 96;
/// Dense multiply-adds that take as long as one step of sparse work.
constexpr std::int64_t kDenseSpeedup = 20;

struct Square {
  double* data;
  Index order;

  [[nodiscard]] double* col(Index j) const { return data + static_cast<std::size_t>(j) * order; }
};

/// Returns the first dependent column, or `last`.
Index eliminate_panel(Square a, Index first, Index last, std::span<Index> rows) {
  for (Index k = first; k < last; ++k) {
    double* col = a.col(k);
    Index best = k;
    for (Index i = k + 1; i < a.order; ++i) {
      if (std::abs(col[i]) > std::abs(col[best])) best = i;
    }
    if (std::abs(col[best]) < kLeastPivot) return k;
    if (best != k) {
      std::swap(rows[k], rows[best]);
      for (Index j = 0; j < a.order; ++j) std::swap(a.col(j)[k], a.col(j)[best]);
    }
    const double pivot = col[k];
    for (Index i = k + 1; i < a.order; ++i) col[i] /= pivot;
    for (Index j = k + 1; j < last; ++j) {
      double* target = a.col(j);
      const double factor = target[k];
      if (factor == 0) continue;
      for (Index i = k + 1; i < a.order; ++i) target[i] -= factor * col[i];
    }
  }
  return last;
}

/// Applies the pivots from `first` to before `done` to the columns from `last` on.
void update_trailing(Square a, Index first, Index done, Index last) {
  const Index width = done - first;
  if (width == 0 || last == a.order) return;
  cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasUnit, width, a.order - last,
              1.0, a.col(first) + first, a.order, a.col(last) + first, a.order);
  cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, a.order - done, a.order - last, width,
              -1.0, a.col(first) + done, a.order, a.col(last) + first, a.order, 1.0,
              a.col(last) + done, a.order);
}

}  // namespace

bool eliminate_dense(std::span<double> matrix, std::span<Index> rows, std::span<Index> cols,
                     const ShouldStop& should_stop, PivotSequence& sequence) {
  const Square a{matrix.data(), static_cast<Index>(rows.size())};
  const Index width = a.order <= kLargestUnblocked ? a.order : kPanelWidth;
  Index rank = a.order;  // Dependent columns move behind this, as zeros.
  for (Index done = 0; done < rank;) {
    const Index first = done;
    const Index last = std::min(first + width, rank);
    done = eliminate_panel(a, first, last, rows);
    update_trailing(a, first, done, last);
    if (done < last) {
      std::fill_n(a.col(done), a.order, 0.0);
      if (--rank > done) std::swap_ranges(a.col(done), a.col(done + 1), a.col(rank));
      std::swap(cols[done], cols[rank]);
    }
    if (done < rank && should_stop && should_stop()) return false;
  }
  for (Index k = 0; k < a.order; ++k) {
    for (Index other = k + 1; other < a.order; ++other) {
      const double below = a.col(k)[other];
      const double right = a.col(other)[k];
      if (std::abs(below) >= kEliminationZero) sequence.lower.push_back({below, rows[other]});
      if (std::abs(right) >= kEliminationZero) sequence.upper.push_back({right, cols[other]});
    }
    sequence.close_step(rows[k], cols[k], a.col(k)[k]);
  }
  const std::int64_t order = a.order;
  sequence.work += order * order * (order / (3 * kDenseSpeedup) + 1);
  return true;
}

}  // namespace infimum::linalg
