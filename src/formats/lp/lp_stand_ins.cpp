#include "formats/lp/lp_stand_ins.hpp"

#include <algorithm>
#include <utility>

namespace infimum::formats {
namespace {

using Place = ExactNumber::Place;

bool is_continuous(const LinearProgram& lp, Index col) {
  return lp.integer.empty() || !lp.integer[col];
}

bool is_range_column(const LinearProgram& lp, Index col) {
  const SparseMatrix& a = lp.matrix;
  const Index k = a.start[col];
  return lp.col_names[col].starts_with(kRangeColumnPrefix) && lp.cost[col] == 0 &&
         is_continuous(lp, col) && a.start[col + 1] == k + 1 && a.value[k] == -1 &&
         lp.row_lower[a.index[k]] == 0 && lp.row_upper[a.index[k]] == 0;
}

bool is_column_bound(const ExactNumber& number) {
  return number.place == Place::col_lower || number.place == Place::col_upper;
}

void keep_first_columns(LinearProgram& lp, Index count) {
  SparseMatrix& a = lp.matrix;
  for (auto* list : {&lp.cost, &lp.col_lower, &lp.col_upper}) list->resize(count);
  lp.col_names.resize(count);
  if (!lp.integer.empty()) lp.integer.resize(count);
  a.index.resize(a.start[count]);
  a.value.resize(a.start[count]);
  a.start.resize(static_cast<std::size_t>(count) + 1);
  a.cols = count;
}

void fold_range_columns(LinearProgram& lp) {
  // The 0 and −1 of the pattern must be exact, and a row takes one range.
  Index last_inexact = -1;
  std::vector<bool> is_taken(lp.rows());
  for (const ExactNumber& number : lp.exact_numbers) {
    if (number.place == Place::row_lower || number.place == Place::row_upper) {
      is_taken[number.row] = true;
    } else if (number.place == Place::cost || number.place == Place::entry) {
      last_inexact = std::max(last_inexact, number.col);
    }
  }
  const auto row_of = [&a = lp.matrix](Index col) { return a.index[a.start[col]]; };
  Index kept = lp.cols();
  while (kept - 1 > last_inexact && is_range_column(lp, kept - 1) && !is_taken[row_of(kept - 1)]) {
    const Index row = row_of(--kept);
    is_taken[row] = true;
    lp.row_lower[row] = lp.col_lower[kept];
    lp.row_upper[row] = lp.col_upper[kept];
  }
  for (ExactNumber& number : lp.exact_numbers) {
    if (!is_column_bound(number) || number.col < kept) continue;
    number.place = number.place == Place::col_lower ? Place::row_lower : Place::row_upper;
    number.row = row_of(std::exchange(number.col, 0));
  }
  keep_first_columns(lp, kept);
}

void fold_constant_column(LinearProgram& lp) {
  const Index col = lp.cols() - 1;
  const auto spoils_pattern = [col](const ExactNumber& number) {
    return number.place == Place::offset || (is_column_bound(number) && number.col == col);
  };
  if (col < 0 || lp.col_names[col] != kConstantColumn || lp.col_lower[col] != 1 ||
      lp.col_upper[col] != 1 || !is_continuous(lp, col) || lp.offset != 0 ||
      lp.matrix.start[col] != lp.matrix.nonzeros() ||
      std::ranges::any_of(lp.exact_numbers, spoils_pattern)) {
    return;
  }
  lp.offset = lp.cost[col];
  for (ExactNumber& number : lp.exact_numbers) {
    if (number.place != Place::cost || number.col != col) continue;
    number.place = Place::offset;
    number.col = 0;
  }
  keep_first_columns(lp, col);
}

}  // namespace

void fold_stand_ins(LinearProgram& lp) {
  fold_range_columns(lp);
  fold_constant_column(lp);
}

}  // namespace infimum::formats
