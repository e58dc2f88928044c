#include "lp/tableau/condensed_tableau.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <utility>

#include "linalg/blas.hpp"

namespace infimum::lp::tableau {
namespace {

using linalg::block_count;
using linalg::dense_kernels;
using linalg::DenseMatrix;
using linalg::DenseView;
using linalg::Form;
using linalg::Lines;

constexpr Index kMostDelay = 64;
/// A tile is still in the cache when it is measured after its update.
constexpr Index kTileRows = 256;
constexpr Index kTileCols = 128;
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

CondensedTableau::CondensedTableau(Index rows, Index cols, Index delay, Team& team)
    : team_(team),
      delay_(delay),
      storage_(rows, cols),
      u_(rows, delay),
      v_(cols, delay),
      weights_(std::max(rows, cols), delay > 1) {
  assert(delay >= 1 && delay <= kMostDelay);
}

Index CondensedTableau::best_delay(Index rows, Index cols) {
  if (1.0 * rows * cols < 65536 || std::min(rows, cols) < 64) return 1;
  return 32;
}

std::size_t CondensedTableau::bytes(Index rows, Index cols) {
  const Index delay = best_delay(rows, cols);
  return DenseMatrix::bytes(rows, cols) + DenseMatrix::bytes(rows, delay) +
         DenseMatrix::bytes(cols, delay) +
         DenseMatrix::bytes(std::max(rows, cols), delay > 1 ? EdgeWeights::kBuckets : 0);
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
  } else if (++pending_ == delay_) {
    apply_pending();
  } else if (weighed_ == Lines::rows) {
    weights_.follow_pivot(row, u, -inverse);
  } else {
    weights_.follow_pivot(col, v, 1);
  }
}

/// A task is a strip of whole weighed lines, so no two tasks add to one weight.
void CondensedTableau::apply_pending() {
  const bool by_rows = weighed_ == Lines::rows;
  const Index row_tiles = block_count(stored_.rows, kTileRows);
  const Index col_tiles = block_count(stored_.cols, kTileCols);
  const auto update_strip = [&](Index strip) {
    for (Index k = 0; k < (by_rows ? col_tiles : row_tiles); ++k) {
      const Index row = (by_rows ? strip : k) * kTileRows;
      const Index col = (by_rows ? k : strip) * kTileCols;
      const DenseView tile = stored_.row_range(row, kTileRows).col_range(col, kTileCols);
      add_product(tile, 1, pending_u().row_range(row, kTileRows),
                  pending_v().row_range(col, kTileCols), Form::transposed);
      weights_.measure(tile, weighed_, by_rows ? row : col, by_rows ? col : row);
    }
  };
  weights_.begin_measuring(by_rows ? stored_.rows : stored_.cols);
  team_.run(by_rows ? row_tiles : col_tiles, 2.0 * stored_.rows * stored_.cols * pending_,
            update_strip);
  weights_.end_measuring();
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
