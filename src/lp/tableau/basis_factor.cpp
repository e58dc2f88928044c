#include "lp/tableau/basis_factor.hpp"

#include <algorithm>
#include <utility>

#include "linalg/dense/blas.hpp"
#include "linalg/sparse/sparse_dot.hpp"

namespace infimum::lp::tableau {
namespace {

using linalg::DenseMatrix;
using linalg::DenseView;
using linalg::Form;

/// A solve, and one step of iterative refinement.
constexpr int kSolvePasses = 2;
/// A task that rebuilds columns of the tableau has at most about this much work, so that a stop is
/// prompt, but enough columns for BLAS to be efficient.
constexpr double kTaskFlops = 2e9;
constexpr double kLeastTaskCols = 8;
constexpr double kMostTaskCols = 128;

void add_column(const SparseMatrix& a, Index col, double amount, std::vector<double>& sum) {
  if (amount == 0) return;
  for (Index k = a.start[col]; k < a.start[col + 1]; ++k) sum[a.index[k]] += amount * a.value[k];
}

void reorder(std::vector<Index>& items, const std::vector<Index>& order) {
  const std::vector<Index> before = items;
  for (std::size_t k = 0; k < order.size(); ++k) items[k] = before[order[k]];
}

}  // namespace

std::vector<Index> BasisFactor::factor(std::span<const BasisStatus> status) {
  lu_ = {};
  cols_.clear();
  rows_.clear();
  for (Index j = 0; j < a_.cols; ++j) {
    if (status[j] == BasisStatus::basic) cols_.push_back(j);
  }
  for (const bool basic : {false, true}) {
    for (Index i = 0; i < a_.rows; ++i) {
      if ((status[a_.cols + i] == BasisStatus::basic) == basic) rows_.push_back(i);
    }
  }
  const auto size = static_cast<Index>(cols_.size());
  const std::vector<Index> place = row_places();
  DenseMatrix square(size, size);
  pool_.run(size, 0, [&](Index k) { scatter(cols_[k], place, 0, square.view().column(k)); });
  lu_ = linalg::DenseLu(std::move(square), pool_);

  reorder(rows_, lu_.row_order());
  reorder(cols_, lu_.col_order());
  std::vector<Index> dependent(cols_.begin() + rank(), cols_.end());
  cols_.resize(rank());
  return dependent;
}

std::vector<Index> BasisFactor::basic_variables() const {
  std::vector<Index> basic = cols_;
  for (Index k = rank(); k < a_.rows; ++k) basic.push_back(a_.cols + rows_[k]);
  return basic;
}

std::vector<Index> BasisFactor::row_places() const {
  std::vector<Index> place(a_.rows);
  for (Index k = 0; k < a_.rows; ++k) place[rows_[k]] = k;
  return place;
}

void BasisFactor::scatter(Index col, std::span<const Index> place, Index offset,
                          std::span<double> target) const {
  double outside = 0;
  for (Index k = a_.start[col]; k < a_.start[col + 1]; ++k) {
    const auto at = static_cast<std::size_t>(place[a_.index[k]] - offset);
    *(at < target.size() ? target.data() + at : &outside) = a_.value[k];
  }
}

void BasisFactor::solve_primal(std::span<double> point) const {
  const std::span<double> of_rows = point.subspan(a_.cols);
  std::vector<double> activity(a_.rows);
  std::vector<double> change(rank());
  for (const Index col : cols_) point[col] = 0;
  for (Index j = 0; j < a_.cols; ++j) add_column(a_, j, point[j], activity);
  for (int pass = 0; pass < kSolvePasses; ++pass) {
    for (Index k = 0; k < rank(); ++k) change[k] = of_rows[rows_[k]] - activity[rows_[k]];
    lu_.solve(change, Form::plain);
    for (Index k = 0; k < rank(); ++k) {
      point[cols_[k]] += change[k];
      add_column(a_, cols_[k], change[k], activity);
    }
  }
  for (Index k = rank(); k < a_.rows; ++k) of_rows[rows_[k]] = activity[rows_[k]];
}

std::vector<double> BasisFactor::solve_dual(std::span<const double> cost) const {
  std::vector<double> y(a_.rows);
  std::vector<double> change(rank());
  for (Index k = rank(); k < a_.rows; ++k) y[rows_[k]] = -cost[a_.cols + rows_[k]];
  const auto price = [&](std::span<double> reduced, const auto& column_at) {
    const bool is_zero = std::ranges::all_of(y, [](double dual) { return dual == 0; });
    for (Index k = 0; k < std::ssize(reduced); ++k) {
      reduced[k] = cost[column_at(k)] - (is_zero ? 0 : dot_column(a_, column_at(k), y.data()));
    }
  };
  for (int pass = 0; pass < kSolvePasses; ++pass) {
    price(change, [&](Index k) { return cols_[k]; });
    lu_.solve(change, Form::transposed);
    for (Index k = 0; k < rank(); ++k) y[rows_[k]] += change[k];
  }
  std::vector<double> reduced(a_.cols);
  price(reduced, [](Index j) { return j; });
  for (Index i = 0; i < a_.rows; ++i) reduced.push_back(cost[a_.cols + i] + y[i]);
  return reduced;
}

// x_S = K⁻¹ (r_R - A[R, N] x_N), and the basic rows Q have r_Q = A[Q, S] x_S + A[Q, N] x_N.
void BasisFactor::fill_tableau(const DenseView& tableau, std::span<const Index> nonbasic) const {
  const std::vector<Index> place = row_places();
  const DenseMatrix basic_rows(a_.rows - rank(), rank());
  pool_.run(rank(), 0,
            [&](Index k) { scatter(cols_[k], place, rank(), basic_rows.view().column(k)); });

  const double column_flops = 2.0 * a_.rows * (rank() + 1);
  const auto width = static_cast<Index>(
      std::clamp(kTaskFlops / (column_flops + 1), kLeastTaskCols, kMostTaskCols));
  pool_.run(linalg::block_count(tableau.cols, width), column_flops * tableau.cols, [&](Index task) {
    const DenseView block = tableau.col_range(task * width, width);
    for (Index j = 0; j < block.cols; ++j) {
      const Index variable = nonbasic[task * width + j];
      if (variable >= a_.cols) {
        block(place[variable - a_.cols], j) = 1;
        continue;
      }
      scatter(variable, place, 0, block.column(j));
      for (double& entry : block.column(j).first(rank())) entry = -entry;
    }
    lu_.solve(block.row_range(0, rank()));
    add_product(block.row_range(rank(), a_.rows), 1, basic_rows.view(), block.row_range(0, rank()));
  });
}

}  // namespace infimum::lp::tableau
