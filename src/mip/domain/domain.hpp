// The bounds at one point of the search, and what the rows and the clauses deduce from them.
//
// Level 0 holds the global bounds. Each later level is undone as a whole, from a trail that also
// gives the reason for every change.
#pragma once

#include <span>
#include <vector>

#include "lp/presolve/activity.hpp"
#include "mip/domain/propagation_rows.hpp"

namespace infimum::mip {

class Domain {
 public:
  /// A row from 0 on, or a clause from kFirstClause down.
  using Reason = Index;
  static constexpr Reason kDecision = -1;
  static constexpr Reason kFirstClause = -2;

  struct Change {
    Index side;
    Index previous;  ///< The side's change before this one, or -1.
    Reason reason;
    double value;
  };

  explicit Domain(const PropagationRows& rows);

  [[nodiscard]] const Model& model() const { return rows_->model; }
  [[nodiscard]] double bound(Index side) const { return bounds_[side]; }
  [[nodiscard]] double lower(Index col) const { return bounds_[side_of(col, false)]; }
  [[nodiscard]] double upper(Index col) const { return -bounds_[side_of(col, true)]; }
  [[nodiscard]] bool is_fixed(Index col) const { return lower(col) == upper(col); }
  [[nodiscard]] bool holds(Literal literal) const { return bound(literal.side) >= literal.value; }
  [[nodiscard]] bool excludes(Literal literal) const {
    return -bound(opposite(literal.side)) < literal.value - kTolerance;
  }
  [[nodiscard]] const std::vector<double>& bounds() const { return bounds_; }
  [[nodiscard]] const std::vector<double>& global_bounds() const { return global_; }
  [[nodiscard]] bool is_infeasible() const { return failed_level_ >= 0; }
  /// The share of the integer columns that the search has fixed.
  [[nodiscard]] double globally_fixed_share() const;
  /// Copies the followed columns' bounds into a program with the same columns.
  void copy_bounds_to(LinearProgram& lp) const;

  /// Takes effect in the rows at the next propagate().
  void impose(Literal literal) { tighten(literal, kDecision); }
  void fix(Index col, double value);
  /// False if the bounds admit no solution.
  bool propagate();
  /// A new level with this one decision, propagated.
  bool decide(Literal literal);
  /// Solutions with a higher objective are of no interest. It must never rise.
  void set_cutoff(double cutoff);

  [[nodiscard]] int level() const { return static_cast<int>(level_starts_.size()); }
  void open_level() { level_starts_.push_back(static_cast<Index>(trail_.size())); }
  void backtrack(int level);

  /// It is checked at the next propagate().
  void add_clause(Clause clause);
  /// Drops the clauses that have been idle longest, if there are too many. Only at level 0.
  void forget_clauses();

  /// The columns whose bounds may have changed since the last call.
  [[nodiscard]] std::vector<Index> take_touched();
  /// In about nanoseconds.
  [[nodiscard]] double work() const { return work_; }

  // For conflict analysis and probing.

  [[nodiscard]] const std::vector<Change>& trail() const { return trail_; }
  [[nodiscard]] Index level_start() const { return level_starts_.back(); }
  [[nodiscard]] Index last_change(Index side) const { return last_change_[side]; }
  [[nodiscard]] Reason failure() const { return failure_; }
  [[nodiscard]] std::span<const Weighted> terms(Index row) const { return rows_->terms(row); }
  /// With its tolerance.
  [[nodiscard]] double limit(Index row) const { return states_[row].rhs + tolerance(row); }
  [[nodiscard]] const Clause& clause(Reason reason) const {
    return clauses_[kFirstClause - reason].literals;
  }

 private:
  struct RowState {
    lp::presolve::CompensatedSum least;  ///< Of the finite terms.
    double rhs;
    Index infinite_terms = 0;
    bool is_queued = false;
  };
  /// The first two literals are watched.
  struct StoredClause {
    Clause literals;
    double last_use;
  };
  struct Watch {
    Index clause;
    double value;  ///< Of the watched literal.
  };

  [[nodiscard]] double tolerance(Index row) const { return rows_->tolerance[row]; }
  void tighten(Literal literal, Reason reason);
  template <bool kQueues>
  void move_bound(Index side, double value);
  void enqueue(Index row);
  void fail(Reason reason);
  void propagate_row(Index row);
  void limit_side(Index side, double most, double margin, Index row);
  void propagate_clauses(Index side);
  void attach(Index clause);

  const PropagationRows* rows_;
  std::vector<double> bounds_;
  std::vector<double> global_;
  std::vector<Index> last_change_;
  std::vector<Change> trail_;
  std::vector<Index> level_starts_;
  std::vector<RowState> states_;
  std::vector<Index> row_queue_;
  std::vector<Index> side_queue_;
  std::vector<StoredClause> clauses_;
  std::size_t attached_ = 0;
  std::vector<std::vector<Watch>> watches_;  ///< By the side whose rise can falsify the literal.
  std::vector<Index> touched_;
  std::vector<bool> is_touched_;
  int failed_level_ = -1;
  Reason failure_ = kDecision;
  double work_ = 0;
};

}  // namespace infimum::mip
