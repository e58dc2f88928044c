#pragma once

#include <cstdint>
#include <initializer_list>
#include <utility>
#include <vector>

#include "lp/presolve/activity.hpp"
#include "lp/presolve/matrix.hpp"
#include "lp/presolve/postsolve_stack.hpp"
#include "lp/presolve/presolve.hpp"
#include "lp/presolve/worklist.hpp"

namespace infimum::lp::presolve {

/// The model under reduction, in its original indices. Rules read it and ask for changes; it alone
/// makes them, records them on the postsolve stack, and keeps the activities and the worklists
/// true.
class Problem {
 public:
  Problem(LinearProgram working, const Monitor& monitor);

  [[nodiscard]] const Matrix& matrix() const { return matrix_; }
  [[nodiscard]] const Worklist& rows() const { return rows_; }
  [[nodiscard]] const Worklist& cols() const { return cols_; }
  [[nodiscard]] double cost(Index j) const { return cost_[j]; }
  [[nodiscard]] Interval bounds(Index j) const { return {col_lower_[j], col_upper_[j]}; }
  [[nodiscard]] Interval sides(Index i) const { return {row_lower_[i], row_upper_[i]}; }
  [[nodiscard]] bool is_integer(Index j) const { return !integer_.empty() && integer_[j]; }
  /// Whether the pivot's row, as an equality, can stand for its column. For an integer column it
  /// must be an equality already, and give a whole number.
  [[nodiscard]] bool can_define(const Entry& pivot) const;
  /// Whether the entry's row, which has no other, can become bounds. For an integer column it must
  /// be clear which whole numbers meet the row.
  [[nodiscard]] bool can_bound(const Entry& entry) const;
  /// What the column bounds allow for the row's activity.
  [[nodiscard]] Interval activity(Index i) const { return activities_[i].range(); }
  /// That many units of row i, and the rounding in `side`. A unit is the row's largest entry, or 1.
  [[nodiscard]] double margin(double units, Index i, double side) const {
    return units * unit_[i] + kSideRounding * std::abs(side);
  }
  /// True if the entry's row limits a move of its column in `direction`.
  [[nodiscard]] bool blocks(const Entry& entry, double direction) const {
    return is_finite(sides(entry.row).end(direction * entry.value));
  }
  /// The bound in `direction` that the entry's row and its other columns put on its column.
  [[nodiscard]] double implied_bound(const Entry& entry, double direction) const {
    const double push = direction * entry.value;
    const double side = sides(entry.row).end(push);
    if (!is_finite(side)) return kFree.end(direction);
    const double own = entry.value * bounds(entry.col).end(-direction);
    const double others = activities_[entry.row].end_without(-push, own);
    if (!is_finite(others)) return kFree.end(direction);
    return clean_sum(side, -others, kValueCancellation) / entry.value;
  }
  /// True if the bound of column j in `direction` is infinite, or one of its rows implies it.
  [[nodiscard]] bool is_open(Index j, double direction) const;
  [[nodiscard]] bool is_implied_free(Index j) const { return is_open(j, -1) && is_open(j, 1); }
  /// False for a long row that has been copied to the postsolve stack often: that must stay linear.
  [[nodiscard]] bool may_record(Index i) const;

  /// Whether row i may now give column j new bounds, which takes a pass over that column. A very
  /// long one waits until no other rule applies, and all such passes together must stay linear.
  [[nodiscard]] bool may_bound(Index i, Index j);

  /// True after a conflict or once the monitor has expired. Cheap enough to ask at every line.
  [[nodiscard]] bool should_stop() {
    if (--until_poll_ <= 0) poll();
    return stopped_;
  }
  void count(PresolveRule rule) { ++applied_[rule]; }

  void drop_row(Index i);
  /// Drops the side in `direction`, which something else implies.
  void drop_side(Index i, double direction);
  /// Holds row i at its side in `direction`. Its dual must have the sign for that anyway.
  void make_equality(Index i, double direction);
  /// Turns a row with one entry into bounds.
  void bound_from_row(Index i);
  /// Fixes the row's columns where its activity is at its end in `direction`.
  void force_row(Index i, double direction);
  /// Row `dropped` is `ratio` times row `kept`.
  void merge_rows(Index kept, Index dropped, double ratio);
  /// Adds `multiple` times the equality i to row `target`.
  void add_equality(Index i, Index target, double multiple);

  /// Fixes column j at its bound in `direction`, or where it rests if that is 0.
  void fix_column(Index j, double direction);
  /// Drops a column without cost, and its rows, all of which it can meet by moving one way.
  void drop_column_with_rows(Index j);
  /// Solves the pivot's equality for its column. The row stays to hold `kept`, the bounds of the
  /// column that are not implied.
  void substitute(Entry pivot, Interval kept);
  /// Widens the entry's row by its column, which has no cost and no other entry.
  void absorb_slack(Entry entry);
  /// Column `dropped` is `ratio` times column `kept`, cost included.
  void merge_columns(Index kept, Index dropped, double ratio);

  /// Ends presolve: these rows and the bounds of their columns admit no point.
  void report_conflict(std::initializer_list<Index> rows);

  /// Shows each changed row and column to its visitor, until none is left.
  template <class VisitRow, class VisitCol>
  void settle(VisitRow&& visit_row, VisitCol&& visit_col) {
    while ((rows_.has_waiting() || cols_.has_waiting() || !postponed_.empty()) && !should_stop()) {
      is_quiet_ = !rows_.has_waiting() && !cols_.has_waiting();
      if (is_quiet_) {
        for (const Index i : std::exchange(postponed_, {})) rows_.touch(i);
      }
      rows_.drain([&](Index i) {
        matrix_.tidy_row(i);
        visit_row(*this, i);
        return !should_stop();
      });
      is_quiet_ = false;
      if (stopped_) break;
      cols_.drain([&](Index j) {
        matrix_.tidy_col(j);
        visit_col(*this, j);
        return !should_stop();
      });
    }
  }
  /// Brings the members() of both worklists up to date.
  void prune() {
    rows_.prune();
    cols_.prune();
  }

  [[nodiscard]] Presolved finish() &&;

 private:
  void poll();
  void set_sides(Index i, Interval sides);
  void set_bounds(Index j, Interval bounds);
  void touch_columns(Index i);
  void erase(const Entry& entry);
  void remove_column(Index j);
  void add_to_entry(Index i, Index j, double change);
  /// These put a line on the postsolve stack, less one entry, and return the number of terms.
  Index record_row(Index i, Index except = -1);
  Index record_col(Index j, Index except = -1);
  void keep_only_conflict();

  const Monitor& monitor_;
  Matrix matrix_;
  Worklist rows_;
  Worklist cols_;
  long double offset_;
  std::vector<double> cost_;
  std::vector<double> col_lower_;
  std::vector<double> col_upper_;
  std::vector<double> row_lower_;
  std::vector<double> row_upper_;
  std::vector<bool> integer_;  ///< Empty for a linear program.
  std::vector<Activity> activities_;
  std::vector<float> unit_;  ///< 1, or the row's largest original coefficient if that is smaller.
  std::vector<std::uint8_t> times_recorded_;
  std::vector<bool> needs_price_;  ///< Undoing some step reads this column's reduced cost.
  std::vector<Entry> pivot_row_;
  std::vector<Entry> pivot_col_;
  std::vector<Index> conflict_;
  std::vector<Index> postponed_;  ///< Rows.
  std::int64_t long_visits_left_;
  bool is_quiet_ = false;  ///< Only the postponed rows are being visited.
  PostsolveStack stack_;
  RuleCounts applied_;
  int until_poll_ = 0;
  bool stopped_ = false;
};

}  // namespace infimum::lp::presolve
