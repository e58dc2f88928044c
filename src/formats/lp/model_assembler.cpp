#include "formats/lp/model_assembler.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/io/text.hpp"

namespace infimum::formats {

void ModelAssembler::check_room(std::size_t count, std::string_view what) const {
  if (count >= kMaxCount) lines_.fail(fmt::format("the model has over {} {}", kMaxCount, what));
}

void ModelAssembler::check_name(std::string_view name) const {
  if (name.size() > kMaxNameBytes) {
    lines_.fail(fmt::format("the name {} is longer than {} bytes", quote(name), kMaxNameBytes));
  }
}

Index ModelAssembler::column(Name name) {
  check_name(name.text);
  const Index col = columns_.insert(name);
  if (col < cols()) return col;
  check_room(col, "columns");
  const double zero = 0;
  add_columns({&zero, 1}, {&zero, 1}, {&kInfinity, 1});
  lp().integer.resize(cols());
  has_lower_.push_back(false);
  has_upper_.push_back(false);
  return col;
}

Index ModelAssembler::add_row(std::string_view name, double lower, double upper) {
  check_name(name);
  check_room(rows(), "rows");
  add_rows({&lower, 1}, {&upper, 1});
  return rows() - 1;
}

void ModelAssembler::add_cost(Index col, Decimal value) {
  put(Place::cost, col, decimals_.sum(get(Place::cost, col), value));
  if (std::isinf(fields().cost[col]))
    lines_.fail("the cost of " + quote(columns_[col]) + " is infinite");
}

void ModelAssembler::add_entry(Index row, Index col, Decimal value) {
  if (value.is_zero()) return;
  if (std::isinf(value.rounded)) {
    lines_.fail("a coefficient of " + quote(columns_[col]) + " is infinite");
  }
  check_room(entry_count_++, "nonzeros");
  if (!decimals_.is_exact()) return set_entry(row, col, value.rounded);
  set_entry(row, col, static_cast<double>(entries_.size()));
  entries_.push_back(value);
}

void ModelAssembler::set_lower(Index col, Decimal value, std::int64_t line) {
  if (value.rounded >= kInfiniteBound) {
    lines_.fail_at(line,
                   "the lower bound of " + quote(columns_[col]) + " is +infinity (1e20 or more)");
  }
  put(Place::col_lower, col, as_bound(value));
  has_lower_[col] = true;
}

void ModelAssembler::set_upper(Index col, Decimal value, std::int64_t line) {
  if (value.rounded <= -kInfiniteBound) {
    lines_.fail_at(line,
                   "the upper bound of " + quote(columns_[col]) + " is -infinity (-1e20 or less)");
  }
  put(Place::col_upper, col, as_bound(value));
  has_upper_[col] = true;
  if (decimals_.is_less(value, {0}) && !has_lower_[col]) negative_uppers_.emplace_back(col, line);
}

void ModelAssembler::check_row_bounds(Index row, std::int64_t line) const {
  if (!(fields().row_lower[row] < kInfiniteBound && fields().row_upper[row] > -kInfiniteBound)) {
    lines_.fail_at(line, "the row would have to reach infinity (a magnitude of 1e20 or more)");
  }
}

void ModelAssembler::settle_negative_uppers(bool frees_lower) {
  for (const auto& [col, line] : negative_uppers_) {
    if (has_lower_[col] || !decimals_.is_less(get(Place::col_upper, col), {0})) continue;
    set_lower(col, {frees_lower ? -kInfinity : 0}, line);
    lines_.warn_at(
        line,
        quote(columns_[col]) + " has a negative upper bound and no lower bound, which " +
            (frees_lower ? "is taken to be -infinity" : "stays 0, so the model is infeasible"));
  }
}

void ModelAssembler::sum_repeats() {
  if (!decimals_.is_exact()) return merge_entries(decimal_sum);
  merge_entries([this](double earlier, double later) {
    Decimal& sum = entries_[static_cast<std::size_t>(earlier)];
    sum = decimals_.sum(sum, entries_[static_cast<std::size_t>(later)]);
    return earlier;
  });
}

/// Also turns the matrix's positions into numbers.
void ModelAssembler::list_exact_numbers() {
  LinearProgram& model = lp();
  const auto list = [&](Place place, Decimal number, Index row, Index col) {
    if (number.fraction == 0) return;
    model.exact_numbers.push_back(
        {place, row, col, number.rounded, decimals_.exact(number).get_str()});
  };
  SparseMatrix& a = model.matrix;
  list(Place::offset, get(Place::offset, 0), 0, 0);
  for (Index j = 0; j < a.cols; ++j) {
    for (const Place place : {Place::cost, Place::col_lower, Place::col_upper})
      list(place, get(place, j), 0, j);
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      const Decimal entry = entries_[static_cast<std::size_t>(a.value[k])];
      a.value[k] = entry.rounded;
      list(Place::entry, entry, a.index[k], j);
    }
  }
  for (Index i = 0; i < a.rows; ++i) {
    for (const Place place : {Place::row_lower, Place::row_upper}) list(place, get(place, i), i, 0);
  }
}

LinearProgram ModelAssembler::finish() && {
  lines_.verify_rest();
  sum_repeats();
  if (decimals_.is_exact()) list_exact_numbers();
  drop_zeros();
  LinearProgram& model = lp();
  SparseMatrix& a = model.matrix;
  const auto is_finite = [](double value) { return std::isfinite(value); };
  if (const auto bad = std::ranges::find_if_not(a.value, is_finite); bad != a.value.end()) {
    const auto next = std::ranges::upper_bound(a.start, bad - a.value.begin());
    const auto col = static_cast<Index>(next - a.start.begin() - 1);
    lines_.fail("the repeated entries of " + quote(columns_[col]) + " sum to infinity");
  }
  model.col_names = std::move(columns_).release();
  if (std::find(model.integer.begin(), model.integer.end(), true) == model.integer.end()) {
    model.integer.clear();
  }
  for (auto* list : {&model.cost, &model.col_lower, &model.col_upper, &model.row_lower,
                     &model.row_upper, &a.value}) {
    list->shrink_to_fit();
  }
  a.start.shrink_to_fit();
  a.index.shrink_to_fit();
  model.row_names.shrink_to_fit();
  model.integer.shrink_to_fit();
  return std::move(model);
}

}  // namespace infimum::formats
