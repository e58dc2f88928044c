#include "mip/search/branching.hpp"

#include <algorithm>

namespace infimum::mip {
namespace {

constexpr double kReliable = 4;
/// Strong branching ends after this many columns in a row that were not the best.
constexpr int kLookAhead = 8;

class StrongBranching {
 public:
  StrongBranching(Worker& worker, std::int64_t most_iterations)
      : worker_(worker), objective_(worker.relaxation.bound()), most_iterations_(most_iterations) {}

  /// A bound for the child, which is infinite if it can be pruned.
  double probe(Literal child, double distance) {
    if (!saved_) saved_ = worker_.relaxation.save();
    Domain& domain = worker_.domain;
    const int level = domain.level();
    const std::size_t before = domain.trail().size();
    double bound = kInfinity;
    const bool is_feasible = worker_.decide(child);
    const auto deductions = static_cast<double>(domain.trail().size() - before);
    if (is_feasible) {
      const Status status = worker_.solve({.iterations = most_iterations_});
      bound = std::max(worker_.relaxation.bound(), objective_);
      if (status == Status::optimal && worker_.fractional(worker_.relaxation.x()).empty())
        worker_.offer(worker_.relaxation.x());
      worker_.relaxation.restore(*saved_);
    }
    worker_.observe({child.side, (bound - objective_) / distance, deductions});
    domain.backtrack(level);
    if (!is_feasible || worker_.prunes(bound)) return kInfinity;
    return bound;
  }

 private:
  Worker& worker_;
  double objective_;
  std::int64_t most_iterations_;
  std::optional<lp::Reoptimizer::Saved> saved_;
};

}  // namespace

Branching choose_branching(Worker& worker, const std::vector<double>& x,
                           const std::vector<Index>& fractional, std::int64_t most_iterations,
                           double most_work) {
  const Pseudocosts& history = worker.pseudocosts;
  std::vector<std::pair<double, Index>> ranked;
  for (const Index j : fractional) {
    const double score = history.score(j, history.gains(j, x[j]));
    ranked.emplace_back(score * (1 + kTolerance * worker.random.fraction()), j);
  }
  std::ranges::sort(ranked, std::greater());
  // A count tends to gain far more than the mean that stands in for its history.
  std::stable_partition(ranked.begin(), ranked.end(), [&](const auto& entry) {
    return worker.model().is_integer[entry.second] == 0 && history.observations(entry.second) < 1;
  });

  const double objective = worker.relaxation.bound();
  const double end = worker.work() + most_work;
  StrongBranching strong(worker, most_iterations);
  Branching best;
  double best_score = -1;
  int misses = 0;
  for (auto [score, j] : ranked) {
    Branching branching{j, x[j]};
    if (history.observations(j) < kReliable && worker.work() < end) {
      const double floor = std::floor(x[j]);
      branching.up_bound = strong.probe(at_least(j, floor + 1), floor + 1 - x[j]);
      if (branching.up_bound == kInfinity) return {.deductions = {at_most(j, floor)}};
      branching.down_bound = strong.probe(at_most(j, floor), x[j] - floor);
      if (branching.down_bound == kInfinity) return {.deductions = {at_least(j, floor + 1)}};
      score = history.score(j, {branching.down_bound - objective, branching.up_bound - objective});
    }
    if (score > best_score) {
      best_score = score;
      best = branching;
      misses = 0;
    } else if (++misses >= kLookAhead) {
      break;
    }
  }
  return best;
}

Branching split_any(const Worker& worker, const std::vector<double>& x) {
  const Domain& domain = worker.domain;
  Branching best;
  double furthest = 0;
  for (const auto& [condition, slack] : worker.model().disjunctions) {
    if (x.empty() || !condition.holds_at(x) || x[slack] <= furthest ||
        domain.is_fixed(condition.col()))
      continue;
    furthest = x[slack];
    best = {condition.col(), 0.5};
  }
  if (best.col >= 0) return best;
  furthest = -1;
  for (const Index j : worker.model().integers) {
    if (domain.is_fixed(j)) continue;
    const double value = std::clamp(x.empty() ? 0 : x[j], domain.lower(j), domain.upper(j));
    if (distance_to_whole(value) <= furthest) continue;
    furthest = distance_to_whole(value);
    best = {j, std::min(std::floor(value), domain.upper(j) - 1) + 0.5};
  }
  return best;
}

}  // namespace infimum::mip
