#include "lp/check/variables.hpp"

namespace infimum::lp::checking {

Variables::Variables(const LinearProgram& lp) : lp_(lp), largest_(count(), 0.0) {
  const SparseMatrix& a = lp.matrix;
  for (Index j = 0; j < a.cols; ++j) {
    SizeRange column;
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      double& in_row = largest_[a.cols + a.index[k]];
      in_row = std::max(in_row, std::abs(a.value[k]));
      column.add(a.value[k]);
    }
    largest_[j] = column.most;
    entries_ = {std::min(entries_.least, column.least), std::max(entries_.most, column.most)};
    costs_.add(lp.cost[j]);
  }
  for (const auto* ends : {&lp.col_lower, &lp.col_upper, &lp.row_lower, &lp.row_upper}) {
    for (const double bound : *ends) bounds_.add(is_finite_bound(bound) ? bound : 0);
  }
}

std::vector<Sum> Variables::primal(std::span<const double> x) const {
  const SparseMatrix& a = lp_.matrix;
  std::vector<Sum> sums(count());
  for (Index j = 0; j < a.cols; ++j) {
    if (x[j] == 0) continue;
    sums[j] = Sum(x[j]);
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      sums[a.cols + a.index[k]].add(a.value[k], x[j]);
    }
  }
  return sums;
}

Sum Variables::dual(std::span<const double> y, double cost_weight, Index v) const {
  const SparseMatrix& a = lp_.matrix;
  if (v >= a.cols) return Sum(y[v - a.cols]);
  Sum sum(cost_weight * lp_.cost[v]);
  for (Index k = a.start[v]; k < a.start[v + 1]; ++k) {
    if (const double dual = y[a.index[k]]; dual != 0) sum.add(-a.value[k], dual);
  }
  return sum;
}

}  // namespace infimum::lp::checking
