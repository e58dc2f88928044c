// Turns what is left of a Problem into a compact model.
#include <algorithm>
#include <utility>

#include "lp/model/renumbering.hpp"
#include "lp/presolve/problem.hpp"

namespace infimum::lp::presolve {

void Problem::keep_only_conflict() {
  for (const Index i : rows_.members()) {
    const bool conflicts = std::find(conflict_.begin(), conflict_.end(), i) != conflict_.end();
    if (rows_.contains(i) && !conflicts) drop_row(i);
  }
  for (const Index j : cols_.members()) {
    cost_[j] = 0;
    if (cols_.contains(j) && matrix_.col_size(j) == 0) cols_.remove(j);
  }
}

Presolved Problem::finish() && {
  if (!conflict_.empty()) keep_only_conflict();
  prune();
  activities_ = std::vector<Activity>();
  const std::vector<Index>& rows = rows_.members();
  const std::vector<Index>& cols = cols_.members();

  LinearProgram model;
  model.offset = static_cast<double>(offset_);
  model.cost = picked(std::exchange(cost_, {}), cols);
  model.col_lower = picked(std::exchange(col_lower_, {}), cols);
  model.col_upper = picked(std::exchange(col_upper_, {}), cols);
  model.row_lower = picked(std::exchange(row_lower_, {}), rows);
  model.row_upper = picked(std::exchange(row_upper_, {}), rows);

  SparseMatrix& a = model.matrix;
  std::vector<Index> new_row(rows_.total());
  for (const Index i : rows) {
    // An engine may leave an equality at either side.
    if (model.row_lower[a.rows] == model.row_upper[a.rows]) {
      stack_.push(MakeEquality{i, BasisStatus::basic});
    }
    new_row[i] = a.rows++;
  }
  a.start.reserve(cols.size() + 1);
  a.index.reserve(matrix_.nonzeros());
  a.value.reserve(matrix_.nonzeros());
  for (const Index j : cols) {
    for (const Entry& entry : matrix_.col(j)) {
      a.index.push_back(new_row[entry.row]);
      a.value.push_back(entry.value);
    }
    a.start.push_back(static_cast<Index>(a.index.size()));
    if (needs_price_[j]) stack_.push(PriceColumn{j, record_col(j), model.cost[a.cols]});
    if (!integer_.empty()) model.integer.push_back(integer_[j]);
    ++a.cols;
  }
  return {.model = std::move(model),
          .postsolve = Postsolve(std::move(stack_), {rows_.total(), rows}, {cols_.total(), cols}),
          .only_conflict = !conflict_.empty(),
          .applied = applied_};
}

}  // namespace infimum::lp::presolve
