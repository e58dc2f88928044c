#include "linalg/dense/dense_lu.hpp"

#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "linalg/dense/dense_kernels.hpp"

namespace infimum::linalg {
namespace {

constexpr Index kPanelCols = 48;
constexpr Index kTaskCols = 96;
/// A column is dependent if elimination leaves less than this share of its largest entry.
constexpr double kDependentShare = 1e-12;

void swap_rows(const DenseView& block, std::span<const Index> swaps) {
  for (Index j = 0; j < block.cols; ++j) {
    for (Index k = 0; k < std::ssize(swaps); ++k) std::swap(block(k, j), block(swaps[k], j));
  }
}

}  // namespace

DenseLu::DenseLu(DenseMatrix matrix, TaskPool& pool, double least_pivot)
    : matrix_(std::move(matrix)),
      row_order_(matrix_.view().rows),
      candidates_(matrix_.view().cols) {
  const DenseView& a = matrix_.view();
  std::iota(row_order_.begin(), row_order_.end(), 0);
  col_order_ = row_order_;
  for (Index j = 0; j < a.cols; ++j) {
    least_pivot_.push_back(
        std::max(least_pivot, kDependentShare * dense_kernels().largest_magnitude(a.column(j))));
  }
  const DenseMatrix scratch(a.rows, std::min(kPanelCols, a.cols));
  std::array<Index, kPanelCols> swaps{};
  while (rank_ < candidates_) {
    const Index width = factor_next_panel(scratch.view(), swaps);
    eliminate(std::span(swaps).first(width), pool);
    rank_ += width;
  }
}

/// Factors the columns after rank_, and returns how many: none if one of them proved dependent.
Index DenseLu::factor_next_panel(const DenseView& scratch, std::span<Index> swaps) {
  const DenseView& a = matrix_.view();
  const DenseView panel =
      a.row_range(rank_, a.rows).col_range(rank_, std::min(kPanelCols, candidates_ - rank_));
  const DenseView trial = scratch.row_range(0, panel.rows).col_range(0, panel.cols);
  trial.copy_from(panel);
  factor_panel(trial, swaps);
  for (Index k = 0; k < panel.cols; ++k) {
    const Index col = rank_ + k;
    if (std::abs(trial(k, k)) > least_pivot_[col_order_[col]]) continue;
    if (col != --candidates_) std::ranges::copy(a.column(candidates_), a.column(col).begin());
    std::swap(col_order_[col], col_order_[candidates_]);
    return 0;
  }
  panel.copy_from(trial);
  return panel.cols;
}

/// Applies the panel at rank_ to the columns on both sides of it.
void DenseLu::eliminate(std::span<const Index> swaps, TaskPool& pool) {
  const auto width = static_cast<Index>(swaps.size());
  const DenseView below = matrix_.view().row_range(rank_, matrix_.view().rows);
  const DenseView panel = below.col_range(rank_, width);
  const DenseView rest = below.col_range(rank_ + width, candidates_ - rank_ - width);
  for (Index k = 0; k < width; ++k) std::swap(row_order_[rank_ + k], row_order_[rank_ + swaps[k]]);
  swap_rows(below.col_range(0, rank_), swaps);
  pool.run(block_count(rest.cols, kTaskCols), 2.0 * rest.rows * rest.cols * width, [&](Index task) {
    const DenseView block = rest.col_range(task * kTaskCols, kTaskCols);
    swap_rows(block, swaps);
    solve_triangle(panel.row_range(0, width), Factor::unit_lower, block.row_range(0, width));
    add_product(block.row_range(width, block.rows), -1, panel.row_range(width, panel.rows),
                block.row_range(0, width));
  });
}

DenseView DenseLu::regular_part() const {
  return {matrix_.view().data, rank_, rank_, matrix_.view().stride};
}

void DenseLu::solve(std::span<double> x, Form form) const {
  const bool is_plain = form == Form::plain;
  solve_triangle(regular_part(), is_plain ? Factor::unit_lower : Factor::upper, form, x);
  solve_triangle(regular_part(), is_plain ? Factor::upper : Factor::unit_lower, form, x);
}

void DenseLu::solve(const DenseView& columns) const {
  solve_triangle(regular_part(), Factor::unit_lower, columns);
  solve_triangle(regular_part(), Factor::upper, columns);
}

}  // namespace infimum::linalg
