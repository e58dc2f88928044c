// Domain: the trail, and propagation by rows. domain_clauses.cpp has the clauses.
#include "mip/domain/domain.hpp"

#include <algorithm>
#include <utility>

namespace infimum::mip {
namespace {

/// A continuous or wide column gets a new bound only if it gains this share of its range, since two
/// rows can otherwise tighten each other for ever.
constexpr double kLeastShare = 0.2;
constexpr double kLeastGain = 1e-3;
constexpr double kWideRange = 1000;
constexpr double kLargestDeducedBound = 1e10;
/// Rounding in an activity, as a share of it.
constexpr double kActivityRounding = 1e-12;
constexpr double kWorkPerEntry = 4;
/// One call of propagate() ends after this much work for each nonzero.
constexpr double kMostWorkPerNonzero = 300;

}  // namespace

Domain::Domain(const PropagationRows& rows)
    : rows_(&rows),
      last_change_(2 * static_cast<std::size_t>(model().cols()), -1),
      is_touched_(model().cols()) {
  for (Index j = 0; j < model().cols(); ++j) {
    bounds_.insert(bounds_.end(), {model().lp.col_lower[j], -model().lp.col_upper[j]});
    if (lower(j) > upper(j)) fail(kDecision);
  }
  global_ = bounds_;
  for (Index row = 0; row < rows.count(); ++row) {
    RowState& state = states_.emplace_back(RowState{.rhs = rows.rhs[row]});
    for (const Weighted& term : rows.terms(row)) {
      if (bounds_[term.index] == -kInfinity) {
        ++state.infinite_terms;
      } else {
        state.least.add(term.weight * bounds_[term.index]);
      }
    }
    enqueue(row);
  }
  for (const auto& [condition, slack] : model().disjunctions)
    add_clause({condition.negated(), at_most(slack, 0)});
}

double Domain::globally_fixed_share() const {
  const std::vector<Index>& integers = model().integers;
  const auto fixed = std::ranges::count_if(integers, [this](Index j) {
    return global_[side_of(j, false)] == -global_[side_of(j, true)];
  });
  return static_cast<double>(fixed) / static_cast<double>(integers.size() + 1);
}

void Domain::copy_bounds_to(LinearProgram& lp) const {
  for (Index j = 0; j < lp.cols(); ++j) {
    if (model().is_followed[j] == 0) continue;
    lp.col_lower[j] = lower(j);
    lp.col_upper[j] = upper(j);
  }
}

void Domain::enqueue(Index row) {
  if (!std::exchange(states_[row].is_queued, true)) row_queue_.push_back(row);
}

void Domain::fail(Reason reason) {
  if (is_infeasible()) return;
  failed_level_ = level();
  failure_ = reason;
}

template <bool kQueues>
void Domain::move_bound(Index side, double value) {
  const double old = std::exchange(bounds_[side], value);
  const std::span<const Weighted> uses = rows_->rows_of(side);
  work_ += kWorkPerEntry * static_cast<double>(uses.size() + 2);
  for (const Weighted& use : uses) {
    RowState& state = states_[use.index];
    if (old == -kInfinity) {
      --state.infinite_terms;
    } else if (old != 0) {
      state.least.add(-use.weight * old);
    }
    if (value == -kInfinity) {
      ++state.infinite_terms;
    } else if (value != 0) {
      state.least.add(use.weight * value);
    }
    if (kQueues && state.infinite_terms <= 1 && state.rhs - state.least.value() < use.span)
      enqueue(use.index);
  }
  if (is_touched_[col_of(side)]) return;
  is_touched_[col_of(side)] = true;
  touched_.push_back(col_of(side));
}

void Domain::tighten(Literal literal, Reason reason) {
  if (holds(literal) || is_infeasible()) return;
  if (excludes(literal)) return fail(kDecision);
  const auto [side, wanted] = literal;
  const double value = std::min(wanted, -bounds_[opposite(side)]) + 0.0;
  if (level() == 0) {
    global_[side] = value;
  } else {
    const Index previous = std::exchange(last_change_[side], static_cast<Index>(trail_.size()));
    trail_.push_back({side, previous, reason, value});
  }
  move_bound<true>(side, value);
  if (!watches_.empty() && !watches_[side].empty()) side_queue_.push_back(side);
}

void Domain::fix(Index col, double value) {
  impose(at_least(col, value));
  impose(at_most(col, value));
}

bool Domain::decide(Literal literal) {
  open_level();
  impose(literal);
  return propagate();
}

void Domain::set_cutoff(double cutoff) {
  double& rhs = states_[PropagationRows::kObjective].rhs;
  rhs = std::min(rhs, cutoff - model().lp.offset + kEpsilon * std::abs(cutoff));
  enqueue(PropagationRows::kObjective);
}

void Domain::backtrack(int target) {
  if (target >= level()) return;
  for (; std::ssize(trail_) > level_starts_[target]; trail_.pop_back()) {
    const Change& change = trail_.back();
    last_change_[change.side] = change.previous;
    move_bound<false>(change.side,
                      change.previous < 0 ? global_[change.side] : trail_[change.previous].value);
  }
  level_starts_.resize(target);
  if (failed_level_ > target) failed_level_ = -1;
  for (const Index row : row_queue_) states_[row].is_queued = false;
  row_queue_.clear();
  side_queue_.clear();
}

/// The side can be at most `most`, or `margin` more if the row is met only to its tolerance.
void Domain::limit_side(Index side, double most, double margin, Index row) {
  const double old = -bounds_[opposite(side)];
  const bool is_integral = model().is_integral[col_of(side)] != 0;
  const double value = is_integral ? std::floor(most + margin) : most;
  if (value >= old || std::abs(value) > kLargestDeducedBound) return;
  if (const double range = old - bounds_[side]; old < kInfinity) {
    const double size = range < kInfinity ? range : std::abs(old);
    if ((!is_integral || range > kWideRange) &&
        old - value < std::max(kLeastShare * size, kLeastGain))
      return;
  }
  if (!is_integral && margin > kLeastGain) return;
  tighten({opposite(side), -value}, row);
}

void Domain::propagate_row(Index row) {
  const RowState& state = states_[row];
  if (state.infinite_terms > 1 || state.rhs == kInfinity) return;
  const double least = state.least.value();
  const double slack = state.rhs - least;
  const double margin = tolerance(row) + kActivityRounding * std::abs(least);
  const bool has_infinite = state.infinite_terms == 1;
  if (!has_infinite && slack < -margin) return fail(row);
  for (const Weighted& term : terms(row)) {
    work_ += kWorkPerEntry;
    const double own = bounds_[term.index];
    if (has_infinite) {
      if (own > -kInfinity) continue;
      return limit_side(term.index, slack / term.weight, margin / term.weight, row);
    }
    if (term.span <= slack) return;
    if (term.weight * (-bounds_[opposite(term.index)] - own) > slack)
      limit_side(term.index, own + std::max(slack, 0.0) / term.weight, margin / term.weight, row);
  }
}

bool Domain::propagate() {
  while (attached_ < clauses_.size() && !is_infeasible()) attach(static_cast<Index>(attached_++));
  const double most_work = work_ + kMostWorkPerNonzero * (model().lp.matrix.nonzeros() + 100.0);
  std::size_t next = 0;
  while (!is_infeasible() && work_ < most_work) {
    if (!side_queue_.empty()) {
      const Index side = side_queue_.back();
      side_queue_.pop_back();
      propagate_clauses(side);
    } else if (next < row_queue_.size()) {
      const Index row = row_queue_[next++];
      states_[row].is_queued = false;
      propagate_row(row);
    } else {
      break;
    }
  }
  for (; next < row_queue_.size(); ++next) states_[row_queue_[next]].is_queued = false;
  row_queue_.clear();
  return !is_infeasible();
}

std::vector<Index> Domain::take_touched() {
  for (const Index col : touched_) is_touched_[col] = false;
  return std::exchange(touched_, {});
}

}  // namespace infimum::mip
