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
  std::vector<Sum> sums;
  sums.reserve(count());
  for (const double value : x) sums.emplace_back(value);
  sums.resize(count());
  kernels_.add_product(lp_.matrix, x.data(), sums.data() + lp_.cols());
  return sums;
}

}  // namespace infimum::lp::checking
