#include "lp/barrier/barrier_form.hpp"

#include <algorithm>
#include <cmath>

namespace infimum::lp::barrier {
namespace {

enum class Room { none, some, all };

Room room_of(double lower, double upper) {
  return lower == upper                              ? Room::none
         : lower == -kInfinity && upper == kInfinity ? Room::all
                                                     : Room::some;
}

}  // namespace

BarrierForm::BarrierForm(const LinearProgram& lp) : offset(lp.offset), lp_(lp) {
  add_rows();
  add_columns();
  for (Index& place : boxed) place += boxes();
  by_row = transpose(a);
}

BarrierForm::Source BarrierForm::adopt(Index index, double lower, double upper, Index variable) {
  if (room_of(lower, upper) == Room::all) return {index, 0, 1};
  if (lower < upper && std::isfinite(upper - lower)) {
    boxed.push_back(variable);
    u.push_back(upper - lower);
  }
  return std::abs(lower) <= std::abs(upper) ? Source{index, lower, 1} : Source{index, upper, -1};
}

/// activity = origin + sign × s becomes -sign × activity + s = -sign × origin.
void BarrierForm::add_rows() {
  for (const Room room : {Room::some, Room::none}) {
    for (Index i = 0; i < lp_.rows(); ++i) {
      if (room_of(lp_.row_lower[i], lp_.row_upper[i]) != room) continue;
      rows_.push_back(adopt(i, lp_.row_lower[i], lp_.row_upper[i], a.rows++));
      b.push_back(-rows_.back().sign * rows_.back().origin);
    }
    if (room == Room::some) slacks = a.rows;
  }
}

void BarrierForm::add_columns() {
  const SparseMatrix& model = lp_.matrix;
  std::vector<Index> row_of(model.rows, -1);
  for (Index i = 0; i < a.rows; ++i) row_of[rows_[i].index] = i;
  a.index.reserve(model.nonzeros());
  a.value.reserve(model.nonzeros());
  for (const Room room : {Room::none, Room::some, Room::all}) {
    for (Index j = 0; j < model.cols; ++j) {
      if (room_of(lp_.col_lower[j], lp_.col_upper[j]) != room) continue;
      const Source col = adopt(j, lp_.col_lower[j], lp_.col_upper[j], slacks + a.cols);
      offset += lp_.cost[j] * col.origin;
      for (Index k = model.start[j]; k < model.start[j + 1]; ++k) {
        const Index i = row_of[model.index[k]];
        if (i < 0) continue;
        const double entry = -rows_[i].sign * model.value[k];
        b[i] -= entry * col.origin;
        if (room == Room::none) continue;
        a.index.push_back(i);
        a.value.push_back(col.sign * entry);
      }
      if (room == Room::none) continue;
      a.start.push_back(static_cast<Index>(a.index.size()));
      ++a.cols;
      free_cols += room == Room::all ? 1 : 0;
      c.push_back(col.sign * lp_.cost[j]);
      cols_.push_back(col);
    }
  }
}

Interior BarrierForm::in_model_terms(const Point& point) const {
  std::vector<double> freedom(first_y(), kInfinity);
  for (Index k = 0; k < pairs(); ++k) freedom[k] = point.values[k] / point.duals[k];
  for (Index k = 0; k < boxes(); ++k) freedom[boxed[k]] = std::min(freedom[boxed[k]], freedom[k]);

  Interior interior{lp_.col_lower, std::vector<double>(lp_.rows()),
                    std::vector<double>(lp_.cols())};
  interior.freedom.resize(lp_.cols() + lp_.rows(), kInfinity);
  for (Index j = 0; j < a.cols; ++j) {
    const auto [col, origin, sign] = cols_[j];
    interior.x[col] = std::clamp(origin + sign * point.values[first_x() + j], lp_.col_lower[col],
                                 lp_.col_upper[col]);
    interior.freedom[col] = freedom[first_x() + j];
  }
  for (Index i = 0; i < a.rows; ++i) {
    interior.y[rows_[i].index] = -rows_[i].sign * point.values[first_y() + i];
    interior.freedom[lp_.cols() + rows_[i].index] = i < slacks ? freedom[boxes() + i] : 0;
  }
  return interior;
}

}  // namespace infimum::lp::barrier
