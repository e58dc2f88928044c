#include "formats/lp/model_assembler.hpp"

#include <fmt/core.h>

#include <numeric>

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

Index ModelAssembler::column(std::string_view name) {
  check_name(name);
  const Index col = columns_.insert(name);
  if (col < lp_.cols()) return col;
  check_room(col, "columns");
  lp_.cost.push_back(0);
  lp_.col_lower.push_back(0);
  lp_.col_upper.push_back(kInfinity);
  lp_.integer.push_back(false);
  has_lower_.push_back(false);
  has_upper_.push_back(false);
  return lp_.matrix.cols++;
}

Index ModelAssembler::add_row(std::string_view name, double lower, double upper) {
  check_name(name);
  check_room(lp_.rows(), "rows");
  lp_.row_lower.push_back(lower);
  lp_.row_upper.push_back(upper);
  return lp_.matrix.rows++;
}

void ModelAssembler::add_cost(Index col, Decimal value) {
  put(Place::cost, col, decimals_.sum(get(Place::cost, col), value));
  if (std::isinf(lp_.cost[col]))
    lines_.fail("the cost of " + quote(columns_[col]) + " is infinite");
}

void ModelAssembler::add_entry(Index row, Index col, Decimal value) {
  if (value.is_zero()) return;
  if (std::isinf(value.rounded)) {
    lines_.fail("a coefficient of " + quote(columns_[col]) + " is infinite");
  }
  SparseMatrix& a = lp_.matrix;
  check_room(a.index.size(), "nonzeros");
  const auto at = static_cast<Index>(a.index.size());
  if (runs_.empty() || runs_.back().col != col) runs_.push_back({col, at});
  a.index.push_back(row);
  a.value.emplace_back();
  put(Place::entry, at, value);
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
  if (!(lp_.row_lower[row] < kInfiniteBound && lp_.row_upper[row] > -kInfiniteBound)) {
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

void ModelAssembler::group_by_column() {
  SparseMatrix& a = lp_.matrix;
  std::vector<Run> runs = std::move(runs_);
  runs.push_back({a.cols, static_cast<Index>(a.index.size())});
  a.start.assign(static_cast<std::size_t>(a.cols) + 1, 0);
  for (std::size_t r = 0; r + 1 < runs.size(); ++r) {
    a.start[runs[r].col + 1] += runs[r + 1].start - runs[r].start;
  }
  std::partial_sum(a.start.begin(), a.start.end(), a.start.begin());
  if (std::is_sorted(runs.begin(), runs.end(), [](Run x, Run y) { return x.col < y.col; })) return;

  std::vector<Index> cursor = a.start;
  std::vector<Index> index(a.index.size());
  std::vector<double> value(a.value.size());
  std::vector<std::int64_t> fractions(fractions_of(Place::entry).empty() ? 0 : a.value.size());
  for (std::size_t r = 0; r + 1 < runs.size(); ++r) {
    for (Index k = runs[r].start; k < runs[r + 1].start; ++k) {
      const Index slot = cursor[runs[r].col]++;
      index[slot] = a.index[k];
      value[slot] = a.value[k];
      if (!fractions.empty()) fractions[slot] = get(Place::entry, k).fraction;
    }
  }
  a.index = std::move(index);
  a.value = std::move(value);
  fractions_of(Place::entry) = std::move(fractions);
}

void ModelAssembler::merge_repeats() {
  SparseMatrix& a = lp_.matrix;
  std::vector<Index> first_of_row(a.rows, kNotFound);
  Index kept = 0;
  for (Index j = 0; j < a.cols; ++j) {
    const Index begin = std::exchange(a.start[j], kept);
    const Index end = a.start[j + 1];
    for (Index k = begin; k < end; ++k) {
      Index& first = first_of_row[a.index[k]];
      if (first < begin) {
        first = k;
      } else {
        put(Place::entry, first, decimals_.sum(get(Place::entry, first), get(Place::entry, k)));
        put(Place::entry, k, {0});
      }
    }
    for (Index k = begin; k < end; ++k) {
      const Decimal entry = get(Place::entry, k);
      if (entry.is_zero()) continue;
      if (!std::isfinite(entry.rounded)) {
        lines_.fail("the repeated entries of " + quote(columns_[j]) + " sum to infinity");
      }
      a.index[kept] = a.index[k];
      put(Place::entry, kept++, entry);
    }
  }
  a.start[a.cols] = kept;
  a.index.resize(kept);
  a.value.resize(kept);
}

void ModelAssembler::list_exact_numbers() {
  if (std::ranges::all_of(fractions_, [](const auto& list) { return list.empty(); })) return;
  const auto list = [this](Place place, Index at, Index row, Index col) {
    const Decimal number = get(place, at);
    if (number.fraction == 0) return;
    lp_.exact_numbers.push_back(
        {place, row, col, number.rounded, decimals_.exact(number).get_str()});
  };
  const SparseMatrix& a = lp_.matrix;
  list(Place::offset, 0, 0, 0);
  for (Index j = 0; j < a.cols; ++j) {
    for (const Place place : {Place::cost, Place::col_lower, Place::col_upper})
      list(place, j, 0, j);
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) list(Place::entry, k, a.index[k], j);
  }
  for (Index i = 0; i < a.rows; ++i) {
    for (const Place place : {Place::row_lower, Place::row_upper}) list(place, i, i, 0);
  }
}

LinearProgram ModelAssembler::finish() && {
  lines_.verify_rest();
  group_by_column();
  merge_repeats();
  list_exact_numbers();
  lp_.col_names = std::move(columns_).release();
  if (std::find(lp_.integer.begin(), lp_.integer.end(), true) == lp_.integer.end()) {
    lp_.integer.clear();
  }
  for (auto* list : {&lp_.cost, &lp_.col_lower, &lp_.col_upper, &lp_.row_lower, &lp_.row_upper,
                     &lp_.matrix.value}) {
    list->shrink_to_fit();
  }
  lp_.matrix.index.shrink_to_fit();
  lp_.row_names.shrink_to_fit();
  lp_.integer.shrink_to_fit();
  return std::move(lp_);
}

}  // namespace infimum::formats
