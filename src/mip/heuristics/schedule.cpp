#include "mip/heuristics/schedule.hpp"

#include "mip/heuristics/heuristics.hpp"

namespace infimum::mip {
namespace {

/// Heuristics follow each other until they have used this share of the work.
constexpr double kUsedShare = 0.25;
/// A run counts as at least this share, so that one that returns at once cannot take every turn.
constexpr double kLeastRunShare = 0.02;
/// A heuristic that always succeeds gets this many times more work than one that never does.
constexpr double kSuccessWeight = 8;

}  // namespace

std::size_t Schedule::choose(bool has_solution) const {
  std::size_t best = kDiving;
  double least = kInfinity;
  for (std::size_t turn = 1; turn <= records_.size(); ++turn) {
    const std::size_t k = (first_ + turn) % records_.size();
    if (!has_solution && k != kDiving && Neighbourhood(k) != Neighbourhood::rens) continue;
    const Record& record = records_.at(k);
    const double price = record.work / (1 + kSuccessWeight * record.successes / (record.runs + 1));
    if (price >= least) continue;
    least = price;
    best = k;
  }
  return best;
}

void Schedule::run(Worker& worker, double global_bound, double most_work) {
  const double end = work() + kUsedShare * most_work;
  while (work() < end && !worker.incumbent.closes_gap(worker.relaxation.bound())) {
    const double before = worker.work();
    const double objective = worker.incumbent.objective();
    const std::size_t k = choose(objective < kInfinity);
    if (k == kDiving) {
      dive(worker, static_cast<DivingRule>(dives_++ % kDivingRules), most_work);
    } else {
      search_neighbourhood(worker, Neighbourhood(k), global_bound, most_work);
    }
    Record& record = records_.at(k);
    record.work += std::max(worker.work() - before, kLeastRunShare * most_work);
    ++record.runs;
    if (worker.incumbent.objective() < objective) ++record.successes;
    // A dive has replaced the node's bound.
    if (k == kDiving) return;
  }
}

double Schedule::work() const {
  double total = 0;
  for (const Record& record : records_) total += record.work;
  return total;
}

double Schedule::success_rate() const {
  double runs = 2;
  double successes = 1;
  for (const Record& record : records_) {
    runs += record.runs;
    successes += record.successes;
  }
  return successes / runs;
}

}  // namespace infimum::mip
