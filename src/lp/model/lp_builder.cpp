// LpBuilder: rows, columns, costs and bounds.
#include "infimum/lp_builder.hpp"

#include <algorithm>
#include <utility>

#include "infimum/error.hpp"
#include "lp/model/conditions.hpp"
#include "lp/model/renumbering.hpp"

namespace infimum {
namespace {

std::string name_or_default(std::string name, char prefix, std::size_t index) {
  return name.empty() ? prefix + std::to_string(index + 1) : std::move(name);
}

/// `more` may be a part of `values`.
void append(std::vector<double>& values, std::span<const double> more) {
  if (more.size() == 1) return values.push_back(more.front());
  const std::vector<double> copy(more.begin(), more.end());
  values.insert(values.end(), copy.begin(), copy.end());
}

void require_lengths(std::size_t count, std::initializer_list<std::size_t> others,
                     std::size_t names) {
  if (std::ranges::count(others, count) == std::ssize(others) && (names == 0 || names == count))
    return;
  throw InputError("costs, bounds and names must have the same length");
}

/// A model has all its names or none, so the rest get the letter and their number.
void append_names(std::vector<std::string>& names, std::vector<std::string> more, std::size_t total,
                  char letter) {
  if (names.empty() && more.empty()) return;
  while (names.size() + more.size() < total)
    names.push_back(name_or_default({}, letter, names.size()));
  std::ranges::move(more, std::back_inserter(names));
}

}  // namespace

LpBuilder::LpBuilder(Sense sense) {
  lp_.sense = sense;
}

LpBuilder::LpBuilder(LinearProgram lp) : lp_(std::move(lp)) {
  validate(lp_);
}

LinearProgram LpBuilder::build() const {
  LpBuilder copy = *this;
  static_cast<void>(copy.program());
  return std::move(copy.lp_);
}

Index LpBuilder::add_column(double cost, double lower, double upper, std::string name) {
  add_columns({&cost, 1}, {&lower, 1}, {&upper, 1},
              {name_or_default(std::move(name), 'C', cols())});
  return cols() - 1;
}

Index LpBuilder::add_row(double lower, const std::vector<Term>& terms, double upper,
                         std::string name) {
  const Index row = rows();
  name = name_or_default(std::move(name), 'R', row);
  for (const Term& term : terms) {
    if (term.col < 0 || term.col >= cols()) {
      throw InputError("row " + name + " uses the unknown column " + std::to_string(term.col));
    }
  }
  add_rows({&lower, 1}, {&upper, 1}, {std::move(name)});
  std::vector<Term> sorted = terms;
  std::ranges::stable_sort(sorted, {}, &Term::col);
  for (auto term = sorted.begin(); term != sorted.end();) {
    const Index col = term->col;
    double sum = 0;
    for (; term != sorted.end() && term->col == col; ++term) sum += term->coefficient;
    if (sum != 0) append_entry(row, col, sum);
  }
  return row;
}

void LpBuilder::add_columns(std::span<const double> cost, std::span<const double> lower,
                            std::span<const double> upper, const std::vector<std::string>& names) {
  require_lengths(cost.size(), {lower.size(), upper.size()}, names.size());
  append(lp_.cost, cost);
  append(lp_.col_lower, lower);
  append(lp_.col_upper, upper);
  append_names(lp_.col_names, names, lp_.cost.size(), 'C');
  if (!lp_.integer.empty()) lp_.integer.resize(lp_.cost.size());
  lp_.matrix.cols = static_cast<Index>(lp_.cost.size());
  lp_.matrix.start.resize(lp_.cost.size() + 1, lp_.matrix.nonzeros());
  on_reshape();
}

void LpBuilder::add_rows(std::span<const double> lower, std::span<const double> upper,
                         const std::vector<std::string>& names) {
  require_lengths(lower.size(), {upper.size()}, names.size());
  append(lp_.row_lower, lower);
  append(lp_.row_upper, upper);
  append_names(lp_.row_names, names, lp_.row_lower.size(), 'R');
  lp_.matrix.rows = static_cast<Index>(lp_.row_lower.size());
  on_reshape();
}

void LpBuilder::set_integer(Index col, bool is_integer) {
  lp::checked_index(col, cols(), "column");
  if (is_integer) lp_.integer.resize(cols());
  if (!lp_.integer.empty()) lp_.integer[col] = is_integer;
}

void LpBuilder::make_semicontinuous(Index col) {
  lp::make_semicontinuous(lp_, lp::checked_index(col, cols(), "column"));
  on_reshape();
}

void LpBuilder::make_indicator(Index row, Index col, bool value) {
  lp::make_indicator(lp_, lp::checked_index(row, rows(), "row"),
                     lp::checked_index(col, cols(), "column"), value);
  on_reshape();
}

void LpBuilder::add_ordered_set(OrderedSet set) {
  for (const Index col : set.cols) lp::checked_index(col, cols(), "column");
  lp_.ordered_sets.push_back(std::move(set));
}

void LpBuilder::remove(std::span<const Index> rows, std::span<const Index> cols) {
  const SparseMatrix& old = program().matrix;
  const std::vector<Index> row_numbers = lp::renumbered(rows, old.rows, "row");
  const std::vector<Index> col_numbers = lp::renumbered(cols, old.cols, "column");
  lp::keep_numbered(row_numbers, lp_.row_lower, lp_.row_upper, lp_.row_names);
  lp::keep_numbered(col_numbers, lp_.cost, lp_.col_lower, lp_.col_upper, lp_.col_names,
                    lp_.integer);
  lp::renumber_conditions(lp_, row_numbers, col_numbers);
  lp::renumber_exact_numbers(lp_.exact_numbers, row_numbers, col_numbers);
  SparseMatrix kept{static_cast<Index>(lp_.row_lower.size()), static_cast<Index>(lp_.cost.size())};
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
  on_reshape();
  on_remove(row_numbers, col_numbers);
}

void LpBuilder::set_sense(Sense sense) {
  if (std::exchange(lp_.sense, sense) != sense) on_reshape();
}

void LpBuilder::set_cost(Index col, double cost) {
  lp_.cost[lp::checked_index(col, cols(), "column")] = cost;
  on_cost(col);
}

void LpBuilder::set_column_bounds(Index col, double lower, double upper) {
  lp_.col_lower[lp::checked_index(col, cols(), "column")] = lower;
  lp_.col_upper[col] = upper;
  on_bounds(col);
}

void LpBuilder::set_row_bounds(Index row, double lower, double upper) {
  lp_.row_lower[lp::checked_index(row, rows(), "row")] = lower;
  lp_.row_upper[row] = upper;
  on_bounds(cols() + row);
}

}  // namespace infimum
