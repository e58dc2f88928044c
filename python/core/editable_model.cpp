#include "editable_model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "infimum/error.hpp"

namespace infimum::python {
namespace {

void append(std::vector<double>& values, std::span<const double> more) {
  values.insert(values.end(), more.begin(), more.end());
}

void require_lengths(std::size_t count, std::initializer_list<std::size_t> others,
                     std::size_t names) {
  if (std::ranges::count(others, count) == std::ssize(others) && (names == 0 || names == count))
    return;
  throw InputError("costs, bounds and names must have the same length");
}

/// A model has all its names or none, so the rest get the letter and their number.
void append_names(std::vector<std::string>& names, const std::vector<std::string>& more,
                  std::size_t total, char letter) {
  if (names.empty() && more.empty()) return;
  while (names.size() + more.size() < total)
    names.push_back(letter + std::to_string(names.size() + 1));
  names.insert(names.end(), more.begin(), more.end());
}

/// The new number of each line, or −1.
std::vector<Index> renumbered(std::span<const Index> removed, Index count, const char* noun) {
  std::vector<Index> numbers(count);
  for (const Index index : removed) numbers[checked_index(index, count, noun)] = -1;
  Index next = 0;
  for (Index& number : numbers) number = number < 0 ? number : next++;
  return numbers;
}

/// Each list may be shorter than `numbers`.
template <class... Lists>
void keep_numbered(const std::vector<Index>& numbers, Lists&... lists) {
  const auto keep = [&numbers](auto& list) {
    std::remove_reference_t<decltype(list)> kept;
    for (std::size_t k = 0; k < list.size(); ++k) {
      if (numbers[k] >= 0) kept.push_back(std::move(list[k]));
    }
    list = std::move(kept);
  };
  (keep(lists), ...);
}

using Place = ExactNumber::Place;

/// An entry that is too small for a double, which the matrix holds as an explicit zero.
bool is_vanishing_entry(const ExactNumber& number) {
  return number.place == Place::entry && number.rounded == 0;
}

void renumber(std::vector<ExactNumber>& numbers, const std::vector<Index>& row_numbers,
              const std::vector<Index>& col_numbers) {
  for (ExactNumber& number : numbers) {
    if (number.place == Place::offset) continue;
    const bool is_side = number.place == Place::row_lower || number.place == Place::row_upper;
    if (is_side || number.place == Place::entry) number.row = row_numbers[number.row];
    if (!is_side) number.col = col_numbers[number.col];
  }
  std::erase_if(numbers,
                [](const ExactNumber& number) { return number.row < 0 || number.col < 0; });
}

}  // namespace

Index checked_index(Index index, Index count, const char* noun) {
  if (index >= 0 && index < count) return index;
  throw std::out_of_range(
      fmt::format("there is no {0} {1}; the model has {2} {0}s", noun, index, count));
}

void EditableModel::add_columns(std::span<const double> cost, std::span<const double> lower,
                                std::span<const double> upper,
                                const std::vector<std::string>& names) {
  require_lengths(cost.size(), {lower.size(), upper.size()}, names.size());
  append(lp_.cost, cost);
  append(lp_.col_lower, lower);
  append(lp_.col_upper, upper);
  append_names(lp_.col_names, names, lp_.cost.size(), 'C');
  if (!lp_.integer.empty()) lp_.integer.resize(lp_.cost.size());
  lp_.matrix.cols = cols();
  lp_.matrix.start.resize(lp_.cost.size() + 1, lp_.matrix.nonzeros());
}

void EditableModel::add_rows(std::span<const double> lower, std::span<const double> upper,
                             const std::vector<std::string>& names) {
  require_lengths(lower.size(), {upper.size()}, names.size());
  append(lp_.row_lower, lower);
  append(lp_.row_upper, upper);
  append_names(lp_.row_names, names, lp_.row_lower.size(), 'R');
  lp_.matrix.rows = rows();
}

void EditableModel::set_block(Index row, Index col, SparseMatrix block) {
  if (row < 0 || col < 0 || block.rows > rows() - row || block.cols > cols() - col)
    throw std::out_of_range("the block does not fit the model");
  if (lp_.matrix.nonzeros() == 0 && edits_.empty() && block.rows == rows() &&
      block.cols == cols()) {
    lp_.matrix = std::move(block);
    return;
  }
  for (Index j = 0; j < block.cols; ++j) {
    for (Index k = block.start[j]; k < block.start[j + 1]; ++k) {
      edits_.push_back({row + block.index[k], col + j, block.value[k]});
    }
  }
}

void EditableModel::set_entry(Index row, Index col, double value) {
  edits_.push_back(
      {checked_index(row, rows(), "row"), checked_index(col, cols(), "column"), value});
}

std::set<std::pair<Index, Index>> EditableModel::settle_vanishing_entries() {
  std::set<std::pair<Index, Index>> places;
  for (const ExactNumber& number : lp_.exact_numbers) {
    if (is_vanishing_entry(number)) places.emplace(number.row, number.col);
  }
  for (const Edit& edit : edits_) places.erase({edit.row, edit.col});
  std::erase_if(lp_.exact_numbers, [&places](const ExactNumber& number) {
    return is_vanishing_entry(number) && !places.contains({number.row, number.col});
  });
  return places;
}

const LinearProgram& EditableModel::program() {
  if (edits_.empty()) return lp_;
  const SparseMatrix& old = lp_.matrix;
  if (old.index.size() + edits_.size() > std::numeric_limits<Index>::max())
    throw InputError("the model has too many nonzeros");
  std::ranges::stable_sort(edits_, {}, &Edit::col);
  const auto vanishing = settle_vanishing_entries();
  SparseMatrix merged{old.rows, old.cols};
  merged.index.reserve(old.index.size() + edits_.size());
  merged.value.reserve(old.index.size() + edits_.size());
  std::vector<double> column(old.rows);
  std::vector<Index> touched;
  auto edit = edits_.begin();
  for (Index j = 0; j < old.cols; ++j) {
    const auto set = [&](Index row, double value) {
      touched.push_back(row);
      column[row] = value;
    };
    for (Index k = old.start[j]; k < old.start[j + 1]; ++k) set(old.index[k], old.value[k]);
    for (; edit != edits_.end() && edit->col == j; ++edit) set(edit->row, edit->value);
    for (const Index row : touched) {
      if (column[row] == 0 && !vanishing.contains({row, j})) continue;
      merged.index.push_back(row);
      merged.value.push_back(std::exchange(column[row], 0));
    }
    touched.clear();
    merged.start.push_back(static_cast<Index>(merged.index.size()));
  }
  lp_.matrix = std::move(merged);
  edits_ = {};
  return lp_;
}

void EditableModel::remove(std::span<const Index> rows, std::span<const Index> cols) {
  const SparseMatrix& old = program().matrix;
  const std::vector<Index> row_numbers = renumbered(rows, old.rows, "row");
  const std::vector<Index> col_numbers = renumbered(cols, old.cols, "column");
  keep_numbered(row_numbers, lp_.row_lower, lp_.row_upper, lp_.row_names, basis.rows);
  keep_numbered(col_numbers, lp_.cost, lp_.col_lower, lp_.col_upper, lp_.col_names, lp_.integer,
                basis.cols);
  renumber(lp_.exact_numbers, row_numbers, col_numbers);
  SparseMatrix kept{this->rows(), this->cols()};
  for (Index j = 0; j < old.cols; ++j) {
    if (col_numbers[j] < 0) continue;
    for (Index k = old.start[j]; k < old.start[j + 1]; ++k) {
      if (row_numbers[old.index[k]] < 0) continue;
      kept.index.push_back(row_numbers[old.index[k]]);
      kept.value.push_back(old.value[k]);
    }
    kept.start.push_back(static_cast<Index>(kept.index.size()));
  }
  lp_.matrix = std::move(kept);
}

}  // namespace infimum::python
