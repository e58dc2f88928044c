#include "mip/domain/conflict.hpp"

#include <algorithm>
#include <set>

namespace infimum::mip {
namespace {

/// A clause may have this many literals, and this share of the integer columns more.
constexpr double kShortClause = 15;
constexpr double kClauseShare = 0.05;
constexpr double kLongestClause = 300;
constexpr int kMostResolutions = 300;

class Analysis {
 public:
  explicit Analysis(const Domain& domain)
      : domain_(domain),
        trail_(domain.trail()),
        longest_(std::min(
            kLongestClause,
            kShortClause + kClauseShare * static_cast<double>(domain.model().integers.size()))) {}

  /// Adds changes from before `end` that lift the activity of all sides but `skipped` above
  /// `limit`. False if even all of them do not.
  bool explain(std::span<const Weighted> terms, double limit, Index end, Index skipped = -1) {
    struct Candidate {
      double gain;
      Index position;
    };
    std::vector<Candidate> candidates;
    double activity = 0;
    for (const Weighted& term : terms) {
      if (term.index == skipped) continue;
      const Index position = change_before(term.index, end);
      const double global = domain_.global_bounds()[term.index];
      if (position < 0) {
        activity += term.weight * global;
      } else if (global == -kInfinity || changes_.contains(position)) {
        activity += term.weight * trail_[position].value;
        changes_.insert(position);
      } else {
        activity += term.weight * global;
        candidates.push_back({term.weight * (trail_[position].value - global), position});
      }
    }
    std::ranges::sort(candidates, [](const Candidate& a, const Candidate& b) {
      return a.gain != b.gain ? a.gain > b.gain : a.position < b.position;
    });
    const double needed = limit + kEpsilon * std::abs(activity);
    for (const Candidate& candidate : candidates) {
      if (activity > needed) return true;
      activity += candidate.gain;
      changes_.insert(candidate.position);
    }
    return activity > limit;
  }

  /// Adds the first changes that falsified the literals.
  void explain(const Clause& clause, Index end, Index skipped = -1) {
    for (const Literal& literal : clause) {
      if (literal.side == skipped) continue;
      const auto falsifies = [&](double bound) { return -bound < literal.value - kTolerance; };
      if (falsifies(domain_.global_bounds()[opposite(literal.side)])) continue;
      Index position = change_before(opposite(literal.side), end);
      while (trail_[position].previous >= 0 && falsifies(trail_[trail_[position].previous].value))
        position = trail_[position].previous;
      changes_.insert(position);
    }
  }

  std::optional<Clause> finish() {
    std::vector<Index> kept;
    for (int steps = 0; !changes_.empty();) {
      if (static_cast<double>(changes_.size() + kept.size()) > 3 * longest_) return std::nullopt;
      const Index position = changes_.extract(std::prev(changes_.end())).value();
      const Domain::Change& change = trail_[position];
      const bool has_rival = position >= domain_.level_start() && !changes_.empty() &&
                             *changes_.rbegin() >= domain_.level_start();
      const bool is_integral = domain_.model().is_integral[col_of(change.side)] != 0;
      if (change.reason != Domain::kDecision && (has_rival || !is_integral)) {
        if (++steps > kMostResolutions) return std::nullopt;
        resolve(position, is_integral);
      } else if (is_integral) {
        kept.push_back(position);
      } else {
        return std::nullopt;
      }
    }
    if (static_cast<double>(kept.size()) > longest_) return std::nullopt;
    Clause clause;
    for (const Index position : kept) {
      // A side's latest change comes first, and implies its earlier ones.
      const Literal literal = Literal{trail_[position].side, trail_[position].value}.negated();
      if (std::ranges::find(clause, literal.side, &Literal::side) == clause.end())
        clause.push_back(literal);
    }
    return clause;
  }

 private:
  [[nodiscard]] Index change_before(Index side, Index end) const {
    Index position = domain_.last_change(side);
    while (position >= end) position = trail_[position].previous;
    return position;
  }

  /// Where rounding keeps a row's explanation short of its limit, it is all that the row had.
  void resolve(Index position, bool is_integral) {
    const Domain::Change& change = trail_[position];
    if (change.reason < 0) return explain(domain_.clause(change.reason), position, change.side);
    const std::span<const Weighted> terms = domain_.terms(change.reason);
    const Index own = opposite(change.side);
    const double excluded = -change.value + (is_integral ? 1 : 0);
    const double weight = std::ranges::find(terms, own, &Weighted::index)->weight;
    explain(terms, domain_.limit(change.reason) - weight * excluded, position, own);
  }

  const Domain& domain_;
  const std::vector<Domain::Change>& trail_;
  double longest_;
  std::set<Index> changes_;  ///< By position in the trail.
};

}  // namespace

std::optional<Clause> analyse_conflict(const Domain& domain) {
  const Domain::Reason reason = domain.failure();
  if (domain.level() == 0 || reason == Domain::kDecision) return std::nullopt;
  const auto end = static_cast<Index>(domain.trail().size());
  Analysis analysis(domain);
  if (reason < 0) {
    analysis.explain(domain.clause(reason), end);
  } else if (!analysis.explain(domain.terms(reason), domain.limit(reason), end)) {
    return std::nullopt;
  }
  return analysis.finish();
}

std::optional<Clause> analyse_conflict(const Domain& domain, const Proof& proof) {
  Analysis analysis(domain);
  if (domain.level() == 0 ||
      !analysis.explain(proof.terms, proof.rhs, static_cast<Index>(domain.trail().size())))
    return std::nullopt;
  return analysis.finish();
}

}  // namespace infimum::mip
