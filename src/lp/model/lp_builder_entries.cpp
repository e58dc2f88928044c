// LpBuilder: entries wait in the order of their coming, and join the matrix in one pass.
#include <algorithm>
#include <limits>
#include <numeric>
#include <set>
#include <stdexcept>
#include <utility>

#include "infimum/error.hpp"
#include "infimum/lp_builder.hpp"
#include "linalg/sparse/filter_entries.hpp"
#include "lp/model/renumbering.hpp"

namespace infimum {
namespace {

/// An entry that is too small for a double, which the matrix holds as an explicit zero.
bool is_vanishing_entry(const ExactNumber& number) {
  return number.place == ExactNumber::Place::entry && number.rounded == 0;
}

std::set<std::pair<Index, Index>> vanishing_places(const LinearProgram& lp) {
  std::set<std::pair<Index, Index>> places;
  for (const ExactNumber& number : lp.exact_numbers) {
    if (is_vanishing_entry(number)) places.emplace(number.row, number.col);
  }
  return places;
}

}  // namespace

void LpBuilder::append_entry(Index row, Index col, double value) {
  const auto at = static_cast<Index>(waiting_rows_.size());
  if (at == std::numeric_limits<Index>::max() - lp_.matrix.nonzeros())
    throw InputError("the model has too many nonzeros");
  if (runs_.empty() || runs_.back().col != col) runs_.push_back({col, at});
  waiting_rows_.push_back(row);
  waiting_values_.push_back(value);
}

void LpBuilder::set_entry(Index row, Index col, double value) {
  lp::checked_index(row, rows(), "row");
  lp::checked_index(col, cols(), "column");
  append_entry(row, col, value);
  on_reshape();
}

void LpBuilder::set_block(Index row, Index col, SparseMatrix block) {
  if (!has_valid_indices(block)) throw InputError("the block's arrays do not fit its shape");
  if (row < 0 || col < 0 || block.rows > rows() - row || block.cols > cols() - col)
    throw std::out_of_range("the block does not fit the model");
  on_reshape();
  if (lp_.matrix.nonzeros() == 0 && runs_.empty() && block.rows == rows() && block.cols == cols()) {
    lp_.matrix = std::move(block);
    return;
  }
  for (Index j = 0; j < block.cols; ++j) {
    for (Index k = block.start[j]; k < block.start[j + 1]; ++k) {
      append_entry(row + block.index[k], col + j, block.value[k]);
    }
  }
}

const LinearProgram& LpBuilder::program() {
  if (runs_.empty()) return lp_;
  forget_edited_zeros();
  merge_entries([](double /*earlier*/, double later) { return later; });
  drop_zeros();
  return lp_;
}

/// Other overrides are voided by the new value itself, but a new 0 would leave these standing.
void LpBuilder::forget_edited_zeros() {
  std::set<std::pair<Index, Index>> places = vanishing_places(lp_);
  if (places.empty()) return;
  auto end = static_cast<Index>(waiting_rows_.size());
  for (auto run = runs_.rbegin(); run != runs_.rend(); end = (run++)->start) {
    for (Index k = run->start; k < end; ++k) places.erase({waiting_rows_[k], run->col});
  }
  std::erase_if(lp_.exact_numbers, [&places](const ExactNumber& number) {
    return is_vanishing_entry(number) && !places.contains({number.row, number.col});
  });
}

/// A counting sort, which keeps the order within each column.
void LpBuilder::group_by_column() {
  const SparseMatrix& old = lp_.matrix;
  std::vector<Run> runs = std::exchange(runs_, {});
  runs.push_back({old.cols, static_cast<Index>(waiting_rows_.size())});
  SparseMatrix a{old.rows, old.cols, old.start};
  std::adjacent_difference(a.start.begin(), a.start.end(), a.start.begin());
  for (std::size_t r = 0; r + 1 < runs.size(); ++r) {
    a.start[runs[r].col + 1] += runs[r + 1].start - runs[r].start;
  }
  std::partial_sum(a.start.begin(), a.start.end(), a.start.begin());
  std::vector<Index> new_rows = std::exchange(waiting_rows_, {});
  std::vector<double> new_values = std::exchange(waiting_values_, {});
  if (old.nonzeros() == 0 && std::ranges::is_sorted(runs, {}, &Run::col)) {
    a.index = std::move(new_rows);
    a.value = std::move(new_values);
  } else {
    a.index.resize(a.nonzeros());
    a.value.resize(a.nonzeros());
    std::vector<Index> cursor = a.start;
    const auto place = [&](Index col, Index row, double value) {
      a.index[cursor[col]] = row;
      a.value[cursor[col]++] = value;
    };
    for (Index j = 0; j < old.cols; ++j) {
      for (Index k = old.start[j]; k < old.start[j + 1]; ++k) place(j, old.index[k], old.value[k]);
    }
    for (std::size_t r = 0; r + 1 < runs.size(); ++r) {
      for (Index k = runs[r].start; k < runs[r + 1].start; ++k)
        place(runs[r].col, new_rows[k], new_values[k]);
    }
  }
  lp_.matrix = std::move(a);
}

void LpBuilder::merge_entries(const std::function<double(double, double)>& combine) {
  group_by_column();
  SparseMatrix& a = lp_.matrix;
  std::vector<Index> last_of_row(a.rows, -1);
  filter_entries(a, [&](Index col, Index k, Index kept) {
    Index& last = last_of_row[a.index[k]];
    if (last < a.start[col]) {
      last = kept;
      return true;
    }
    a.value[last] = combine(a.value[last], a.value[k]);
    return false;
  });
}

void LpBuilder::drop_zeros() {
  SparseMatrix& a = lp_.matrix;
  if (std::ranges::find(a.value, 0.0) == a.value.end()) return;
  const auto vanishing = vanishing_places(lp_);
  filter_entries(a, [&](Index col, Index k, Index /*kept*/) {
    return a.value[k] != 0 || vanishing.contains({a.index[k], col});
  });
}

}  // namespace infimum
