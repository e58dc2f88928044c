#include "linalg/lu/markowitz.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/dense/dense_lu.hpp"

namespace infimum::linalg {
namespace {

/// Rows and columns looked at for each pivot, once one is acceptable.
constexpr Index kSearchLimit = 4;
/// Finding a row's entry in a column this long costs more than the choice can save.
constexpr Index kLongSearch = 500;
constexpr Index kManyFailures = 20;
/// Dense elimination takes over when this share of the active submatrix is filled.
constexpr double kDenseShare = 0.4;
constexpr Index kLeastDenseOrder = 16;
/// Dense multiply-adds that take as long as one step of sparse work.
constexpr std::int64_t kDenseSpeedup = 20;
constexpr Index kFillRoom = 4;
constexpr std::int64_t kWorkBetweenPolls = 1 << 22;

}  // namespace

void Markowitz::reset(Index order) {
  order_ = order;
  cols_.reset(order);
}

void Markowitz::eliminate(double threshold, TaskPool& pool, PivotSequence& sequence,
                          double least_pivot) {
  least_pivot_ = least_pivot;
  sequence.clear();
  index_rows();
  std::int64_t next_poll = kWorkBetweenPolls;
  for (Index left = order_; left > 0; --left) {
    if (left >= kLeastDenseOrder && static_cast<double>(nonzeros_) > kDenseShare * left * left) {
      finish_dense(pool, sequence);
      return;
    }
    const Choice choice = choose_pivot(threshold);
    if (choice.col < 0) {
      list_remaining(sequence);
      for (Index k = 0; k < left; ++k) {
        sequence.close_step(remaining_rows_[k], remaining_cols_[k], 0);
      }
      break;
    }
    pivot_on(choice.row, choice.col, sequence);
    sequence.work = work_;
    if (work_ > next_poll) {
      pool.monitor().halt_if_expired();
      next_poll = work_ + kWorkBetweenPolls;
    }
  }
}

void Markowitz::index_rows() {
  std::vector<Index>& counts = pivot_row_;
  counts.assign(order_, 0);
  nonzeros_ = 0;
  for (Index j = 0; j < order_; ++j) {
    for (const Entry& entry : cols_[j]) ++counts[entry.index];
    nonzeros_ += cols_.size(j);
  }
  rows_.reset(order_);
  cols_by_count_.reset(order_);
  rows_by_count_.reset(order_);
  for (Index i = 0; i < order_; ++i) {
    rows_.open(i, counts[i] + kFillRoom);
    rows_by_count_.insert(i, counts[i]);
  }
  for (Index j = 0; j < order_; ++j) {
    for (const Entry& entry : cols_[j]) rows_.push_in_room(entry.index, j);
    cols_by_count_.insert(j, cols_.size(j));
  }
  largest_.assign(order_, -1);
  multiplier_.assign(order_, 0);
  seen_.assign(order_, 0);
  updates_ = 0;
  work_ = 0;
}

Markowitz::Choice Markowitz::choose_pivot(double threshold) {
  Choice best;
  Index searched = 0;
  const Index limit = kSearchLimit;
  for (Index count = 1; count <= order_; ++count) {
    // Everything still unseen fills at least this much.
    std::int64_t least_fill = std::int64_t{count - 1} * (count - 1);
    const auto settled = [&] {
      return best.col >= 0 && (best.fill <= least_fill || searched >= limit);
    };
    if (settled()) break;
    for (Index next = cols_by_count_.first(count); cols_by_count_.is_item(next);) {
      const Index j = std::exchange(next, cols_by_count_.next(next));
      search_column(j, threshold, best);
      // Left in its place, a column with no pivot would be searched again at every step.
      if (largest_in(j) < least_pivot_) cols_by_count_.move(j, 0);
      ++searched;
      if (settled()) return best;
    }
    least_fill += count - 1;
    for (Index next = rows_by_count_.first(count); rows_by_count_.is_item(next);) {
      const Index i = std::exchange(next, rows_by_count_.next(next));
      const bool met_long_column = search_row(i, threshold, best);
      // So would a row. If that is costly, it waits for its next change, or is found by its
      // columns.
      if (best.col < 0 && (met_long_column || searched > kManyFailures)) rows_by_count_.move(i, 0);
      ++searched;
      if (settled()) return best;
    }
  }
  return best;
}

double Markowitz::largest_in(Index col) {
  if (largest_[col] < 0) {
    double largest = 0;
    for (const Entry& entry : cols_[col]) largest = std::max(largest, std::abs(entry.value));
    largest_[col] = largest;
  }
  return largest_[col];
}

void Markowitz::search_column(Index col, double threshold, Choice& best) {
  const double largest = largest_in(col);
  const double least = std::max(threshold * largest, least_pivot_);
  const std::int64_t others = cols_.size(col) - 1;
  for (const Entry& entry : cols_[col]) {
    const std::int64_t fill = others * (rows_.size(entry.index) - 1);
    const double size = std::abs(entry.value);
    if (fill > best.fill || size < least) continue;
    if (fill < best.fill || size > best.share * largest) {
      best = {entry.index, col, fill, size / largest};
    }
  }
  work_ += others;
}

/// True if it met a long column.
bool Markowitz::search_row(Index row, double threshold, Choice& best) {
  bool met_long_column = false;
  const std::int64_t others = rows_.size(row) - 1;
  for (const Index col : rows_[row]) {
    const std::int64_t fill = others * (cols_.size(col) - 1);
    const bool is_long = cols_.size(col) > kLongSearch;
    met_long_column = met_long_column || is_long;
    if (fill >= best.fill || (others > 0 && is_long)) continue;
    const Entry* entry = cols_[col].data();
    while (entry->index != row) ++entry;
    const double size = std::abs(entry->value);
    const double largest = largest_in(col);
    if (size >= std::max(threshold * largest, least_pivot_))
      best = {row, col, fill, size / largest};
    work_ += cols_.size(col);
  }
  return met_long_column;
}

double Markowitz::take_from_column(Index col, Index row) {
  Entry* entry = cols_[col].data();
  while (entry->index != row) ++entry;
  const double value = entry->value;
  cols_.erase(col, entry);
  --nonzeros_;
  return value;
}

void Markowitz::take_from_row(Index row, Index col) {
  Index* item = rows_[row].data();
  while (*item != col) ++item;
  rows_.erase(row, item);
}

void Markowitz::pivot_on(Index row, Index col, PivotSequence& sequence) {
  const double pivot = take_from_column(col, row);
  take_from_row(row, col);
  cols_by_count_.remove(col);
  rows_by_count_.remove(row);

  const std::size_t first = sequence.lower.size();
  for (const Entry& entry : cols_[col]) {
    multiplier_[entry.index] = entry.value / pivot;
    sequence.lower.push_back({multiplier_[entry.index], entry.index});
    take_from_row(entry.index, col);
  }
  nonzeros_ -= cols_.size(col);
  const auto multipliers = std::span<const Entry>(sequence.lower).subspan(first);

  pivot_row_.assign(rows_[row].begin(), rows_[row].end());  // Fill may move the list.
  for (const Index j : pivot_row_) {
    const double factor = take_from_column(j, row);
    sequence.upper.push_back({factor, j});
    if (!multipliers.empty()) update_column(j, factor, multipliers);
    largest_[j] = -1;
    cols_by_count_.move(j, cols_.size(j));
  }
  for (const Entry& entry : multipliers) {
    multiplier_[entry.index] = 0;
    rows_by_count_.move(entry.index, rows_.size(entry.index));
  }
  sequence.close_step(row, col, pivot);
}

/// column -= factor × multipliers.
void Markowitz::update_column(Index col, double factor, std::span<const Entry> multipliers) {
  const std::int64_t update = ++updates_;
  const Index size_before = cols_.size(col);
  Index met = 0;
  double smallest = 1;
  for (Entry& entry : cols_[col]) {
    const double multiplier = multiplier_[entry.index];
    const double value = entry.value - factor * multiplier;
    entry.value = value;
    seen_[entry.index] = update;
    met += static_cast<Index>(multiplier != 0);
    smallest = std::min(smallest, std::abs(value));
  }
  if (smallest < kEliminationZero) {
    for (Index k = size_before - 1; k >= 0; --k) {
      Entry& entry = cols_[col][k];
      if (std::abs(entry.value) >= kEliminationZero) continue;
      take_from_row(entry.index, col);
      rows_by_count_.move(entry.index, rows_.size(entry.index));
      cols_.erase(col, &entry);
    }
  }
  if (const Index fill = static_cast<Index>(multipliers.size()) - met; fill > 0) {
    cols_.make_room(col, fill);
    for (const Entry& entry : multipliers) {
      if (seen_[entry.index] == update) continue;
      cols_.push_in_room(col, {-factor * entry.value, entry.index});
      rows_.push(entry.index, col);
    }
  }
  nonzeros_ += cols_.size(col) - size_before;
  work_ += size_before + std::ssize(multipliers);
}

void Markowitz::list_remaining(const PivotSequence& sequence) {
  const auto list = [&](std::vector<Index>& remaining, Index PivotSequence::Step::*taken) {
    remaining.resize(order_);
    for (Index k = 0; k < order_; ++k) remaining[k] = k;
    for (const auto& step : sequence.steps) remaining[step.*taken] = -1;
    std::erase(remaining, -1);
  };
  list(remaining_rows_, &PivotSequence::Step::row);
  list(remaining_cols_, &PivotSequence::Step::col);
}

void Markowitz::finish_dense(TaskPool& pool, PivotSequence& sequence) {
  list_remaining(sequence);
  std::stable_sort(remaining_cols_.begin(), remaining_cols_.end(),
                   [&](Index a, Index b) { return cols_.size(a) < cols_.size(b); });
  const auto order = static_cast<Index>(remaining_rows_.size());
  std::vector<Index>& place_of_row = pivot_row_;
  place_of_row.resize(order_);
  for (Index k = 0; k < order; ++k) place_of_row[remaining_rows_[k]] = k;
  DenseMatrix dense(order, order);
  for (Index k = 0; k < order; ++k) {
    for (const Entry& entry : cols_[remaining_cols_[k]]) {
      dense.view()(place_of_row[entry.index], k) = entry.value;
    }
  }

  const DenseLu lu(std::move(dense), pool, least_pivot_);
  const DenseView factors = lu.factors();
  const auto row = [&](Index k) { return remaining_rows_[lu.row_order()[k]]; };
  const auto col = [&](Index k) { return remaining_cols_[lu.col_order()[k]]; };
  const auto keep = [](std::vector<Entry>& entries, double value, Index index) {
    if (std::abs(value) >= kEliminationZero) entries.push_back({value, index});
  };
  for (Index k = 0; k < lu.rank(); ++k) {
    for (Index i = k + 1; i < order; ++i) keep(sequence.lower, factors(i, k), row(i));
    for (Index j = k + 1; j < lu.rank(); ++j) keep(sequence.upper, factors(k, j), col(j));
    sequence.close_step(row(k), col(k), factors(k, k));
  }
  for (Index k = lu.rank(); k < order; ++k) sequence.close_step(row(k), col(k), 0);
  sequence.work += std::int64_t{order} * order * (order / (3 * kDenseSpeedup) + 1);
}

}  // namespace infimum::linalg
