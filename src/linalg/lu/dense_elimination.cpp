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

void eliminate_panel(Square a, Index first, Index last, std::span<Index> rows) {
  for (Index k = first; k < last; ++k) {
    double* col = a.col(k);
    Index best = k;
    for (Index i = k + 1; i < a.order; ++i) {
      if (std::abs(col[i]) > std::abs(col[best])) best = i;
    }
    if (std::abs(col[best]) < kLeastPivot) {
      std::fill(col + k, col + a.order, 0.0);
      continue;
    }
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
}

void update_trailing(Square a, Index first, Index last) {
  const Index rest = a.order - last;
  const Index width = last - first;
  cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasUnit, width, rest, 1.0,
              a.col(first) + first, a.order, a.col(last) + first, a.order);
  cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, rest, rest, width, -1.0,
              a.col(first) + last, a.order, a.col(last) + first, a.order, 1.0, a.col(last) + last,
              a.order);
}

}  // namespace

bool eliminate_dense(std::span<double> matrix, std::span<Index> rows, std::span<const Index> cols,
                     const ShouldStop& should_stop, PivotSequence& sequence) {
  const Square a{matrix.data(), static_cast<Index>(rows.size())};
  const Index width = a.order <= kLargestUnblocked ? a.order : kPanelWidth;
  for (Index first = 0; first < a.order; first += width) {
    const Index last = std::min(first + width, a.order);
    eliminate_panel(a, first, last, rows);
    if (last == a.order) break;
    update_trailing(a, first, last);
    if (should_stop && should_stop()) return false;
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
