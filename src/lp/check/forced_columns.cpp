#include "lp/check/forced_columns.hpp"

#include <array>

namespace infimum::lp::checking {

std::vector<bool> forced_columns(const LinearProgram& lp, const std::vector<Sum>& point,
                                 const std::vector<double>& y) {
  const SparseMatrix& a = lp.matrix;
  // For each side of each row, the columns that could move its activity inwards from there.
  std::vector<std::array<Index, 2>> movable(a.rows);
  const auto count_column = [&](Index j, Index change, auto&& on_change) {
    const bool can_rise = point[j].value() < lp.col_upper[j];
    const bool can_fall = point[j].value() > lp.col_lower[j];
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      if (a.value[k] == 0) continue;
      if (a.value[k] > 0 ? can_rise : can_fall) movable[a.index[k]][0] += change;
      if (a.value[k] > 0 ? can_fall : can_rise) movable[a.index[k]][1] += change;
      on_change(a.index[k]);
    }
  };
  for (Index j = 0; j < a.cols; ++j) count_column(j, 1, [](Index /*row*/) {});

  std::vector<Index> forcing;
  std::vector<bool> is_listed(a.rows);
  const auto list_if_forcing = [&](Index i) {
    const Sum& activity = point[a.cols + i];
    if (is_listed[i] || y[i] == 0 || activity.slop() != 0) return;
    is_listed[i] = (movable[i][0] == 0 && activity.minus(lp.row_lower[i]) == 0) ||
                   (movable[i][1] == 0 && activity.minus(lp.row_upper[i]) == 0);
    if (is_listed[i]) forcing.push_back(i);
  };
  for (Index i = 0; i < a.rows; ++i) list_if_forcing(i);

  std::vector<bool> is_forced(a.cols);
  if (forcing.empty()) return is_forced;
  const SparseMatrix rows = transpose(a);
  while (!forcing.empty()) {
    const Index i = forcing.back();
    forcing.pop_back();
    for (Index k = rows.start[i]; k < rows.start[i + 1]; ++k) {
      if (rows.value[k] == 0 || is_forced[rows.index[k]]) continue;
      is_forced[rows.index[k]] = true;
      count_column(rows.index[k], -1, list_if_forcing);
    }
  }
  return is_forced;
}

}  // namespace infimum::lp::checking
