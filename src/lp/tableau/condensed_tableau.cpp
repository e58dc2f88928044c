#include "lp/tableau/condensed_tableau.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <utility>

#include "linalg/dense/blas.hpp"

namespace infimum::lp::tableau {
namespace {

using linalg::block_count;
using linalg::dense_kernels;
using linalg::DenseMatrix;
using linalg::DenseView;
using linalg::Form;
using linalg::Lines;

constexpr Index kMostDelay = 64;
/// A longer delay makes the product no quicker, and each row and column costlier to load.
constexpr Index kUsualDelay = 32;
/// A smaller tableau stays close enough to the core to be swept at every pivot.
constexpr double kLeastDelayedEntries = 1 << 15;
/// One task's share of a delayed update.
constexpr Index kTileRows = 128;
constexpr Index kTileCols = 512;
/// A new sketch sheds the rounding errors of single precision, and the columns that were removed.
constexpr Index kPivotsPerSketch = 256;
/// Entries below this are what cancellation leaves of a zero.
constexpr double kDust = 1e-14;

using PendingAmounts = std::array<double, kMostDelay>;

PendingAmounts row_of(const DenseView& pending, Index row) {
  PendingAmounts entries{};
  for (Index k = 0; k < pending.cols; ++k) entries[k] = pending(row, k);
  return entries;
}

void clear_row(const DenseView& a, Index row) {
  for (Index j = 0; j < a.cols; ++j) a(row, j) = 0;
}

}  // namespace

CondensedTableau::CondensedTableau(Index rows, Index cols, Index delay, TaskPool& pool)
    : pool_(pool), delay_(delay), storage_(rows, cols), u_(rows, delay), v_(cols, delay) {
  assert(delay >= 1 && delay <= kMostDelay);
}

Index CondensedTableau::best_delay(Index rows, Index cols) {
  const bool is_small = static_cast<double>(rows) * cols < kLeastDelayedEntries;
  return is_small || std::min(rows, cols) < 2 * kUsualDelay ? 1 : kUsualDelay;
}

std::size_t CondensedTableau::bytes(Index rows, Index cols) {
  const Index delay = best_delay(rows, cols);
  return DenseMatrix::bytes(rows, cols) + DenseMatrix::bytes(rows, delay) +
         DenseMatrix::bytes(cols, delay) +
         sizeof(linalg::SketchBlock) *
             block_count(std::max(rows, cols), linalg::SketchBlock::kLines);
}

DenseView CondensedTableau::reset(Index cols) {
  pending_ = 0;
  stored_ = storage_.view().col_range(0, cols);
  if (!std::exchange(is_blank_, false)) stored_.fill(0);
  return stored_;
}

void CondensedTableau::weigh(Lines lines) {
  weighed_ = lines;
  if (delay_ > 1) {
    apply_pending();
    weights_.sketch(stored_, lines);
    pivots_since_sketch_ = 0;
    return;
  }
  std::ranges::fill(next_u(), 0.0);
  weights_.update_and_measure(stored_, next_u().data(), next_v().data(), lines);
}

std::span<const double> CondensedTableau::load_row(Index row) {
  const std::span<double> line = next_v();
  for (Index j = 0; j < stored_.cols; ++j) line[j] = stored_(row, j);
  add_product(line, pending_v(), Form::plain, row_of(pending_u(), row));
  dense_kernels().drop_small(line, kDust);
  return line;
}

std::span<const double> CondensedTableau::load_column(Index col) {
  const std::span<double> line = next_u();
  std::ranges::copy(stored_.column(col), line.begin());
  add_product(line, pending_u(), Form::plain, row_of(pending_v(), col));
  dense_kernels().drop_small(line, kDust);
  return line;
}

void CondensedTableau::pivot(Index row, Index col) {
  const std::span<double> u = next_u();
  const std::span<double> v = next_v();
  const double inverse = 1 / u[row];
  for (double& entry : v) entry *= -inverse;
  v[col] = inverse;
  u[row] = 1;

  clear_row(stored_, row);
  clear_row(pending_u(), row);
  std::ranges::fill(stored_.column(col), 0.0);
  clear_row(pending_v(), col);

  if (delay_ == 1) {
    weights_.update_and_measure(stored_, u.data(), v.data(), weighed_);
    return;
  }
  if (weighed_ == Lines::rows) {
    weights_.follow_pivot(row, u, -inverse);
  } else {
    weights_.follow_pivot(col, v, 1);
  }
  ++pivots_since_sketch_;
  if (++pending_ < delay_) return;
  apply_pending();
  if (pivots_since_sketch_ >= kPivotsPerSketch) weigh(weighed_);
}

void CondensedTableau::apply_pending() {
  if (pending_ == 0) return;
  const Index row_tiles = block_count(stored_.rows, kTileRows);
  const Index tiles = row_tiles * block_count(stored_.cols, kTileCols);
  pool_.run(tiles, 2.0 * stored_.rows * stored_.cols * pending_, [&](Index tile) {
    const Index row = tile % row_tiles * kTileRows;
    const Index col = tile / row_tiles * kTileCols;
    dense_kernels().low_rank_update(stored_.row_range(row, kTileRows).col_range(col, kTileCols),
                                    pending_u().row_range(row, kTileRows),
                                    pending_v().row_range(col, kTileCols));
  });
  pending_ = 0;
}

void CondensedTableau::remove_column(Index col) {
  const Index last = stored_.cols - 1;
  if (col != last) std::ranges::copy(stored_.column(last), stored_.column(col).begin());
  const DenseView v = pending_v();
  for (Index k = 0; k < pending_; ++k) v(col, k) = v(last, k);
  if (weighed_ == Lines::columns) weights_.remove(col);
  stored_.cols = last;
}

void CondensedTableau::add_columns(std::span<double> y, std::span<const Index> cols,
                                   std::span<const double> amounts) const {
  const DenseView v = pending_v();
  PendingAmounts of_u{};
  for (std::size_t i = 0; i < cols.size(); ++i) {
    dense_kernels().add_scaled(y, amounts[i], stored_.column(cols[i]).data());
    for (Index k = 0; k < pending_; ++k) of_u[k] += amounts[i] * v(cols[i], k);
  }
  add_product(y, pending_u(), Form::plain, of_u);
}

void CondensedTableau::add_rows(std::span<double> y, std::span<const double> amounts) const {
  PendingAmounts of_v{};
  add_product(y, stored_, Form::transposed, amounts);
  add_product(of_v, pending_u(), Form::transposed, amounts);
  add_product(y, pending_v(), Form::plain, of_v);
}

}  // namespace infimum::lp::tableau
