// A dive rounds a batch of columns between two solves. A batch that fails, or costs much, is cut
// down. A single such rounding is tried the other way too, and the cheaper way stays.
#include <algorithm>

#include "mip/heuristics/heuristics.hpp"

namespace infimum::mip {
namespace {

/// Of the fractional columns.
constexpr double kFirstBatchShare = 0.15;
/// Batches grow up to this share while all the rest would cost less than a few costly roundings.
constexpr double kLargestBatchShare = 0.7;
constexpr double kCheap = 2;
/// In a hurry, a batch may also cost this share of the objective.
constexpr double kHurriedRise = 0.05;
constexpr int kMostBacktracks = 20;
/// A rounding costs much if it takes this share of the gap that the user allows, and this multiple
/// of the mean rise so far.
constexpr double kCostlyGapShare = 0.1;
constexpr double kCostlyRise = 3;
constexpr double kLeastCostlyShare = 1e-5;

struct Candidate {
  double score;  ///< The lowest goes first.
  Literal literal;
};

Candidate candidate_for(Worker& worker, DivingRule rule, Index j, double value) {
  const Model& model = worker.model();
  const double fraction = value - std::floor(value);
  bool is_up = fraction > 0.5;
  double score = 0;
  const auto distance = [&] { return is_up ? 1 - fraction : fraction; };
  if (rule == DivingRule::guided && !worker.incumbent.best()) rule = DivingRule::fractional;
  switch (rule) {
    case DivingRule::fractional:
      score = distance();
      break;
    case DivingRule::upward:
      is_up = is_up || worker.domain.upper(j) - worker.domain.lower(j) == 1;
      score = distance();
      break;
    case DivingRule::guided:
      is_up = worker.incumbent.value(j) > value;
      score = distance();
      break;
    case DivingRule::pseudocost: {
      const auto [down, up] = worker.pseudocosts.gains(j, value);
      if (fraction > 0.3 && fraction < 0.7) is_up = up < down;
      score = std::sqrt(distance()) *
              (is_up ? (up + kEpsilon) / (down + kEpsilon) : (down + kEpsilon) / (up + kEpsilon));
      break;
    }
    case DivingRule::vector_length:
      is_up = model.lp.cost[j] >= 0;
      score = (distance() * std::abs(model.lp.cost[j]) + kTolerance * distance()) /
              (model.lp.matrix.length(j) + 1);
      break;
    case DivingRule::locks: {
      const Index up = model.locks[side_of(j, false)];
      const Index down = model.locks[side_of(j, true)];
      if (up != down) is_up = up < down;
      score = std::min(up, down) + distance();
      break;
    }
  }
  return {score + kTolerance * worker.random.fraction(),
          is_up ? at_least(j, std::ceil(value)) : at_most(j, std::floor(value))};
}

class Diver {
 public:
  Diver(Worker& worker, DivingRule rule, double most_work, double limit)
      : worker_(worker),
        rule_(rule),
        limit_(limit),
        most_work_(most_work),
        end_(worker.work() + most_work),
        visits_(worker.model().cols()) {}

  void run() {
    while (true) {
      const std::vector<double> x = worker_.relaxation.x();
      std::vector<Candidate> candidates;
      for (const Index j : worker_.fractional(x))
        candidates.push_back(candidate_for(worker_, rule_, j, x[j]));
      if (candidates.empty()) {
        worker_.offer(x);
        return;
      }
      if (worker_.work() > end_ + most_work_)
        return round_and_solve(worker_, x, rule_ == DivingRule::upward ? 0.1 : 0.5, most_work_ / 2);
      // Counts go first, one at a time, since each settles a large cost for many columns.
      if (const std::vector<Index> counts = worker_.fractional_counts(x);
          !counts.empty() && has_time())
        candidates = {candidate_for(worker_, DivingRule::fractional, counts[0], x[counts[0]])};
      std::ranges::sort(candidates, {}, &Candidate::score);
      if (!step(candidates) && !backtrack()) return;
    }
  }

 private:
  /// Returns the objective, which is infinite for a failure or beyond `most`.
  double attempt(std::span<const Candidate> batch, double most = kInfinity) {
    const bool is_feasible = std::ranges::all_of(batch, [&](const Candidate& candidate) {
      const Literal literal = candidate.literal;
      // Two general integers could otherwise push each other up for ever.
      return (batch.size() > 1 ? decide_either(worker_, literal) : worker_.decide(literal)) &&
             (visits_[literal.col()] == 0 ||
              decide_either(worker_, {opposite(literal.side), -literal.value}));
    });
    const bool is_solved =
        is_feasible && worker_.solve({std::min(most, limit_), most_work_}) == Status::optimal;
    return is_solved ? worker_.relaxation.bound() : kInfinity;
  }

  bool step(std::span<const Candidate> candidates) {
    const double before = worker_.relaxation.bound();
    const int level = worker_.domain.level();
    const Relaxation::Saved start = worker_.relaxation.save();
    const auto undo = [&] {
      worker_.domain.backtrack(level);
      worker_.relaxation.restore(start);
    };
    const double gap =
        std::max(kCostlyGapShare * worker_.shared.settings.options.gap, kLeastCostlyShare) *
        std::abs(before);
    const double costly = std::max(gap, kCostlyRise * rise_ / std::max(roundings_, 1.0));
    std::span batch = candidates.first(
        1 + static_cast<std::size_t>(share_ * static_cast<double>(candidates.size() - 1)));
    const auto attempt_batch = [&] {
      const double most =
          batch.size() == 1
              ? kInfinity
              : before + std::max(gap, (costly - gap) * static_cast<double>(batch.size())) +
                    (has_time() ? 0 : kHurriedRise * std::abs(before));
      return attempt(batch, most);
    };
    double after = attempt_batch();
    while (batch.size() > 1 && after == kInfinity) {
      undo();
      share_ /= 2;
      batch = batch.first((batch.size() + 2) / 3);
      after = attempt_batch();
    }
    Candidate other{0, batch.front().literal.negated()};
    if (batch.size() == 1 && after - before > costly && (after == kInfinity || has_time())) {
      const std::optional<Relaxation::Saved> first =
          after < kInfinity ? std::optional(worker_.relaxation.save()) : std::nullopt;
      undo();
      const double reversed = attempt({&other, 1}, after);
      if (first && reversed > after) {
        worker_.domain.backtrack(level);
        worker_.relaxation.restore(*first);
        after = attempt(batch);
      } else {
        other = batch.front();
        after = reversed;
      }
    }
    if (after == kInfinity) return false;
    alternatives_.emplace_back(level, other);
    for (const Candidate& candidate : batch) visits_[candidate.literal.col()] = 1;
    rise_ += after - before;
    roundings_ += static_cast<double>(batch.size());
    const bool is_cheap = (after - before) * static_cast<double>(candidates.size()) <
                          kCheap * gap * static_cast<double>(batch.size());
    share_ = is_cheap || !has_time() ? std::min(2 * share_ + 0.05, kLargestBatchShare)
                                     : std::min(1.5 * share_ + 0.01, kFirstBatchShare);
    return true;
  }

  /// After that the dive hurries, with large batches and no second tries.
  [[nodiscard]] bool has_time() const { return worker_.work() < end_ - most_work_ / 4; }

  bool backtrack() {
    while (limit_ == kInfinity && !alternatives_.empty() && ++backtracks_ <= kMostBacktracks &&
           worker_.work() < end_ + most_work_) {
      const auto [level, other] = alternatives_.back();
      alternatives_.pop_back();
      worker_.domain.backtrack(level);
      if (attempt({&other, 1}) < kInfinity) return true;
    }
    return false;
  }

  Worker& worker_;
  DivingRule rule_;
  double limit_;
  double most_work_;
  double end_;
  std::vector<std::uint8_t> visits_;
  std::vector<std::pair<int, Candidate>> alternatives_;  ///< Each with the level that it is for.
  double share_ = kFirstBatchShare;
  double rise_ = 0;
  double roundings_ = 0;
  int backtracks_ = 0;
};

}  // namespace

void dive(Worker& worker, DivingRule rule, double most_work, double limit) {
  Excursion excursion(worker);
  Diver(worker, rule, most_work, limit).run();
  excursion.end();
}

}  // namespace infimum::mip
