// Loading, questions, and the elementary edits. The recorded changes are in changes.cpp.
#include "lp/presolve/problem.hpp"

#include <utility>

namespace infimum::lp::presolve {
namespace {

/// Lines visited between two readings of the clock.
constexpr int kPollInterval = 256;
/// A row longer than kShortRow goes on the postsolve stack at most kMostRecords times.
constexpr Index kShortRow = 16;
constexpr int kMostRecords = 4;
constexpr Index kVeryLongColumn = 256;
constexpr std::int64_t kLongVisitsPerEntry = 20;

}  // namespace

Problem::Problem(LinearProgram working, const Monitor& monitor)
    : monitor_(monitor),
      matrix_(std::exchange(working.matrix, {})),
      rows_(static_cast<Index>(working.row_lower.size())),
      cols_(static_cast<Index>(working.cost.size())),
      offset_(working.offset),
      cost_(std::move(working.cost)),
      col_lower_(std::move(working.col_lower)),
      col_upper_(std::move(working.col_upper)),
      row_lower_(std::move(working.row_lower)),
      row_upper_(std::move(working.row_upper)),
      integer_(std::move(working.integer)),
      activities_(rows_.total()),
      unit_(rows_.total(), 0.0F),
      times_recorded_(rows_.total(), 0),
      needs_price_(cols_.total(), false),
      long_visits_left_(kLongVisitsPerEntry * matrix_.nonzeros()) {
  for (Index j = 0; j < cols_.total(); ++j) {
    const Interval range = bounds(j);
    for (const Entry& entry : matrix_.col(j)) {
      activities_[entry.row].add(range.times(entry.value));
      const auto size = static_cast<float>(std::min(std::abs(entry.value), 1.0));
      unit_[entry.row] = std::max(unit_[entry.row], size);
    }
  }
  stack_.reserve(static_cast<std::size_t>(rows_.total()) + cols_.total(),
                 2 * static_cast<std::size_t>(matrix_.nonzeros()));
}

bool Problem::is_open(Index j, double direction) const {
  const double own = bounds(j).end(direction);
  if (!is_finite(own)) return true;
  for (const Entry& entry : matrix_.col(j)) {
    if (direction * (implied_bound(entry, direction) - own) <= kSideRounding * std::abs(own))
      return true;
  }
  return false;
}

bool Problem::can_define(const Entry& pivot) const {
  if (!is_integer(pivot.col)) return true;
  const auto is_multiple = [&](double value) {
    return value / pivot.value == std::rint(value / pivot.value);
  };
  if (!sides(pivot.row).is_point() || !is_multiple(row_lower_[pivot.row])) return false;
  for (const Entry& entry : matrix_.row(pivot.row)) {
    if (!is_integer(entry.col) || !is_multiple(entry.value)) return false;
  }
  return true;
}

bool Problem::can_bound(const Entry& entry) const {
  const Interval implied = sides(entry.row).over(entry.value);
  const double strict =
      std::min(kConflict * unit_[entry.row] / std::abs(entry.value), kWholeTolerance);
  return implied.is_storable() &&
         (!is_integer(entry.col) || implied.rounded_inwards(kWholeTolerance) ==
                                        implied.rounded_inwards(strict, kSideRounding));
}

bool Problem::may_record(Index i) const {
  return matrix_.row_size(i) <= kShortRow || times_recorded_[i] < kMostRecords;
}

bool Problem::may_bound(Index i, Index j) {
  if (matrix_.col_size(j) <= kVeryLongColumn) return true;
  if (long_visits_left_ < 0) return false;
  if (is_quiet_) {
    long_visits_left_ -= matrix_.col_size(j);
  } else {
    postponed_.push_back(i);
  }
  return is_quiet_;
}

void Problem::poll() {
  until_poll_ = kPollInterval;
  stopped_ = stopped_ || monitor_.expired().has_value();
}

void Problem::report_conflict(std::initializer_list<Index> rows) {
  conflict_ = rows;
  stopped_ = true;
}

void Problem::set_sides(Index i, Interval sides) {
  row_lower_[i] = sides.lower;
  row_upper_[i] = sides.upper;
  rows_.touch(i);
}

void Problem::set_bounds(Index j, Interval bounds) {
  const Interval old = this->bounds(j);
  for (const Entry& entry : matrix_.col(j)) {
    activities_[entry.row].remove(old.times(entry.value));
    activities_[entry.row].add(bounds.times(entry.value));
    rows_.touch(entry.row);
  }
  col_lower_[j] = bounds.lower;
  col_upper_[j] = bounds.upper;
  cols_.touch(j);
}

void Problem::touch_columns(Index i) {
  for (const Entry& entry : matrix_.row(i)) cols_.touch(entry.col);
}

void Problem::erase(const Entry& entry) {
  activities_[entry.row].remove(bounds(entry.col).times(entry.value));
  rows_.touch(entry.row);
  cols_.touch(entry.col);
  matrix_.erase(entry);
}

void Problem::remove_column(Index j) {
  cols_.remove(j);
  for (const Entry& entry : matrix_.col(j)) erase(entry);
}

void Problem::add_to_entry(Index i, Index j, double change) {
  if (change == 0) return;  // An underflow.
  const Entry* entry = matrix_.find(i, j);
  if (entry == nullptr) {
    matrix_.insert(i, j, change);
    activities_[i].add(bounds(j).times(change));
    return;
  }
  const double value =
      clean_sum(entry->value, change, integer_.empty() ? kCancellation : kIntegerCancellation);
  if (value == 0) {
    erase(*entry);
    return;
  }
  activities_[i].remove(bounds(j).times(entry->value));
  activities_[i].add(bounds(j).times(value));
  matrix_.set(*entry, value);
}

Index Problem::record_row(Index i, Index except) {
  if (times_recorded_[i] < kMostRecords) ++times_recorded_[i];
  for (const Entry& entry : matrix_.row(i)) {
    if (entry.col != except) stack_.push_term(entry.col, entry.value);
  }
  return matrix_.row_size(i) - (except < 0 ? 0 : 1);
}

Index Problem::record_col(Index j, Index except) {
  for (const Entry& entry : matrix_.col(j)) {
    if (entry.row != except) stack_.push_term(entry.row, entry.value);
  }
  return matrix_.col_size(j) - (except < 0 ? 0 : 1);
}

}  // namespace infimum::lp::presolve
