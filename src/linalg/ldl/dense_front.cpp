#include "linalg/ldl/dense_front.hpp"

#include <functional>

namespace infimum::linalg {
namespace {

/// The pivots of one step, and the columns of one task.
constexpr Index kBlock = kWidestStrip;
constexpr Index kStrip = kWidestStrip;
/// Fronts up to this height, and products up to this depth, are quicker without packing.
constexpr Index kTallestSmallFront = 192;
constexpr Index kShallow = 16;
/// The kernels work out whole tiles, which reach less than this far above the diagonal.
constexpr Index kDiagonalTile = 32;
/// Moving a number takes as long as this many flops.
constexpr double kFlopsPerMove = 30;

template <class Task>
void share(TaskPool* pool, Index count, double flops, const Task& task) {
  if (pool != nullptr && count > 1) {
    pool->run(count, flops, std::cref(task));
  } else {
    for (Index k = 0; k < count; ++k) task(k);
  }
}

template <class Visit>
void for_each_column(TaskPool* pool, Index order, const Visit& visit) {
  share(pool, block_count(order, kStrip), kFlopsPerMove * order * order / 2, [&](Index strip) {
    for (Index j = strip * kStrip; j < std::min(order, (strip + 1) * kStrip); ++j) visit(j);
  });
}

/// Columns of a lower triangle from the diagonal down.
DenseView trapezoid(const DenseView& a, Index first, Index count) {
  return a.col_range(first, count).row_range(first, a.rows);
}

}  // namespace

FrontWorker::FrontWorker(int threads, Index tallest) {
  for (int t = 0; t < threads && tallest > kTallestSmallFront; ++t) {
    packs_.emplace_back(kPackSize);
  }
}

void FrontWorker::clear(const DenseFront& front, TaskPool* pool) {
  const Index height = front.panel.rows;
  if (height <= 2 * kDiagonalTile) {
    std::fill_n(front.panel.data, height * front.panel.cols, 0.0);
    std::fill_n(front.update.data, front.update.rows * front.update.cols, 0.0);
    return;
  }
  for_each_column(pool, height, [&](Index j) {
    // What gets overwritten above the diagonal must stay an ordinary number.
    const Index top = std::max(j - kDiagonalTile, j < front.panel.cols ? 0 : front.panel.cols);
    std::fill(front.column(j) + top, front.column(j) + height, 0.0);
  });
}

void FrontWorker::add_update(const DenseView& update, const Index* places, const DenseFront& parent,
                             TaskPool* pool) {
  const Index order = update.rows;
  Index run = order - 1;  // From here on, the places are consecutive.
  while (run > 0 && places[run - 1] + 1 == places[run]) --run;
  if (order - run < 8) run = order;
  for_each_column(pool, order, [&](Index j) {
    const double* __restrict source = update.start_of(j);
    double* __restrict target = parent.column(places[j]);
    Index i = j;
#pragma GCC unroll 2
    for (; i < run; ++i) target[places[i]] += source[i];
    if (i < order) target += places[i] - i;
    for (; i < order; ++i) target[i] += source[i];
  });
}

void FrontWorker::update_strip(const DenseView& c, const DenseView& l, const double* pivots) const {
  if (l.cols <= kShallow) return kernels_.update(c, l, pivots);
  kernels_.update_packed(c, l, pivots, packs_[TaskPool::worker()].data());
}

Index FrontWorker::factor_block(const DenseView& panel, double* pivots) const {
  if (panel.cols <= 2 * kShallow) return kernels_.factor(panel, pivots);
  const Index half = block_count(panel.cols / 2, 8) * 8;
  const Index lost = factor_block(panel.col_range(0, half), pivots);
  const DenseView rest = trapezoid(panel, half, panel.cols);
  update_strip(rest, panel.col_range(0, half).row_range(half, panel.rows), pivots);
  return lost + factor_block(rest, pivots + half);
}

Index FrontWorker::eliminate(const DenseFront& front, double* pivots, TaskPool* pool) const {
  const DenseView& panel = front.panel;
  if (panel.rows <= kTallestSmallFront) {
    const Index lost = kernels_.factor(panel, pivots);
    kernels_.update(front.update, panel.row_range(panel.cols, panel.rows), pivots);
    return lost;
  }
  // Each step's first task goes on to factor the next block, while the others still update.
  Index lost = factor_block(panel.col_range(0, kBlock), pivots);
  for (Index first = 0; first < panel.cols; first += kBlock) {
    const DenseView l = panel.col_range(first, kBlock);
    const Index next = first + l.cols;
    const Index ahead = std::min(kBlock, panel.cols - next);
    const Index in_panel = block_count(panel.cols - next - ahead, kStrip);
    const double left = panel.rows - next;
    const Index tasks = 1 + in_panel + block_count(front.update.cols, kStrip);
    share(pool, tasks, left * left * l.cols, [&](Index task) {
      const Index j = task == 0          ? next
                      : task <= in_panel ? next + ahead + (task - 1) * kStrip
                                         : panel.cols + (task - 1 - in_panel) * kStrip;
      const DenseView c = task > in_panel ? trapezoid(front.update, j - panel.cols, kStrip)
                                          : trapezoid(panel, j, task == 0 ? ahead : kStrip);
      if (c.cols == 0) return;
      update_strip(c, l.row_range(j, l.rows), pivots + first);
      if (task == 0) lost += factor_block(c, pivots + next);
    });
  }
  return lost;
}

}  // namespace infimum::linalg
