// The changes that rules ask of a Problem. postsolve_steps.cpp reverses them.
#include "lp/presolve/problem.hpp"

namespace infimum::lp::presolve {
namespace {

Ends tightened(Interval before, Interval after) {
  return {after.lower > before.lower, after.upper < before.upper};
}

BasisStatus side_in(double direction) {
  return direction > 0 ? BasisStatus::at_upper : BasisStatus::at_lower;
}

void copy_without(Line line, const Entry& pivot, std::vector<Entry>& copy) {
  copy.clear();
  for (const Entry& entry : line) {
    if (entry.row != pivot.row || entry.col != pivot.col) copy.push_back(entry);
  }
}

}  // namespace

void Problem::drop_row(Index i) {
  rows_.remove(i);
  for (const Entry& entry : matrix_.row(i)) {
    cols_.touch(entry.col);
    matrix_.erase(entry);
  }
}

void Problem::drop_side(Index i, double direction) {
  Interval wider = sides(i);
  wider.end(direction) = kFree.end(direction);
  if (wider.is_free()) {
    drop_row(i);
    return;
  }
  set_sides(i, wider);
  touch_columns(i);
}

void Problem::make_equality(Index i, double direction) {
  stack_.push(MakeEquality{i, side_in(direction)});
  const double side = sides(i).end(direction);
  set_sides(i, {side, side});
}

void Problem::bound_from_row(Index i) {
  const Entry entry = matrix_.row(i).front();
  const Interval before = bounds(entry.col);
  Interval after = sides(i).over(entry.value).within(before);
  if (is_integer(entry.col)) {
    after = after.rounded_inwards(kWholeTolerance);
    if (after.lower > after.upper) return report_conflict({i});
  }
  const Ends ends = tightened(before, after);
  drop_row(i);
  if (!ends.lower && !ends.upper) return;
  set_bounds(entry.col, after);
  // At a rounded bound, the row is not at its side.
  if (is_integer(entry.col)) return;
  stack_.push(BoundFromRow{i, entry.col, entry.value, ends});
  needs_price_[entry.col] = true;
}

void Problem::force_row(Index i, double direction) {
  stack_.push(ForceRow{i, record_row(i), direction});
  copy_without(matrix_.row(i), {-1, -1, 0}, pivot_row_);
  drop_row(i);
  for (const Entry& entry : pivot_row_) fix_column(entry.col, direction * entry.value);
}

void Problem::merge_rows(Index kept, Index dropped, double ratio) {
  const Interval before = sides(kept);
  const Interval after = sides(dropped).over(ratio).within(before);
  stack_.push(MergeRows{kept, dropped, ratio, tightened(before, after)});
  drop_row(dropped);
  set_sides(kept, after);
}

void Problem::add_equality(Index i, Index target, double multiple) {
  stack_.push(AddEquality{i, target, multiple});
  copy_without(matrix_.row(i), {-1, -1, 0}, pivot_row_);
  set_sides(target, sides(target).shifted(multiple * row_lower_[i]));
  for (const Entry& term : pivot_row_) add_to_entry(target, term.col, multiple * term.value);
}

void Problem::fix_column(Index j, double direction) {
  const Interval range = bounds(j);
  const double value = direction == 0 ? range.rest() : range.end(direction);
  BasisStatus status = side_in(direction);
  if (direction == 0 && value == range.upper) status = BasisStatus::at_upper;
  if (direction == 0 && range.is_point()) status = BasisStatus::basic;
  if (range.is_free()) status = BasisStatus::at_zero;
  stack_.push(FixColumn{j, record_col(j), cost_[j], value, status});
  if (value != 0) {
    offset_ += static_cast<long double>(cost_[j]) * value;
    for (const Entry& entry : matrix_.col(j)) {
      set_sides(entry.row, sides(entry.row).shifted(-entry.value * value));
    }
  }
  remove_column(j);
}

void Problem::drop_column_with_rows(Index j) {
  for (const Entry& entry : matrix_.col(j)) {
    const Index i = entry.row;
    stack_.push(YieldRow{i, j, record_row(i, j), entry.value, sides(i)});
    drop_row(i);
  }
  fix_column(j, 0);
}

void Problem::substitute(Entry pivot, Interval kept) {
  const auto [i, j, divisor] = pivot;
  const double side = row_lower_[i];
  const Index row_terms = record_row(i, j);
  stack_.push(Substitute{i, j, row_terms, record_col(j, i), divisor, side, cost_[j], bounds(j)});
  copy_without(matrix_.row(i), pivot, pivot_row_);
  copy_without(matrix_.col(j), pivot, pivot_col_);
  remove_column(j);
  if (kept.is_free()) {
    drop_row(i);
  } else {
    set_sides(i, kept.times(-divisor).shifted(side));
  }

  const double price = cost_[j] / divisor;
  offset_ += static_cast<long double>(price) * side;
  for (const Entry& term : pivot_row_) {
    cost_[term.col] = clean_sum(cost_[term.col], -price * term.value);
    cols_.touch(term.col);
  }
  for (const Entry& target : pivot_col_) {
    const double multiple = -target.value / divisor;
    set_sides(target.row, sides(target.row).shifted(multiple * side));
    for (const Entry& term : pivot_row_) add_to_entry(target.row, term.col, multiple * term.value);
  }
}

void Problem::absorb_slack(Entry entry) {
  const auto [i, j, coefficient] = entry;
  stack_.push(AbsorbSlack{i, j, record_row(i, j), coefficient, sides(i), bounds(j)});
  set_sides(i, sides(i).plus(bounds(j).times(-coefficient)));
  remove_column(j);
  touch_columns(i);
}

void Problem::merge_columns(Index kept, Index dropped, double ratio) {
  stack_.push(MergeColumns{kept, dropped, ratio, bounds(kept), bounds(dropped)});
  needs_price_[kept] = true;
  set_bounds(kept, bounds(kept).plus(bounds(dropped).times(ratio)));
  remove_column(dropped);
}

}  // namespace infimum::lp::presolve
