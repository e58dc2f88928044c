#include "formats/lp_ranges.hpp"

namespace infimum::formats {
namespace {

bool is_range_column(const LinearProgram& lp, Index col) {
  const SparseMatrix& a = lp.matrix;
  const Index k = a.start[col];
  return lp.col_names[col].starts_with(kRangeColumnPrefix) && lp.cost[col] == 0 &&
         (lp.integer.empty() || !lp.integer[col]) && a.start[col + 1] == k + 1 &&
         a.value[k] == -1 && lp.row_lower[a.index[k]] == 0 && lp.row_upper[a.index[k]] == 0;
}

}  // namespace

void fold_range_columns(LinearProgram& lp) {
  SparseMatrix& a = lp.matrix;
  while (a.cols > 0 && is_range_column(lp, a.cols - 1)) {
    lp.row_lower[a.index.back()] = lp.col_lower.back();
    lp.row_upper[a.index.back()] = lp.col_upper.back();
    for (auto* list : {&lp.cost, &lp.col_lower, &lp.col_upper, &a.value}) list->pop_back();
    lp.col_names.pop_back();
    if (!lp.integer.empty()) lp.integer.pop_back();
    a.index.pop_back();
    a.start.pop_back();
    --a.cols;
  }
}

}  // namespace infimum::formats
