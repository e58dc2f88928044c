#include "mip/cuts/node_separator.hpp"

#include <algorithm>

namespace infimum::mip {
namespace {

/// Of a round at the root.
constexpr double kNodeEffort = 0.3;
// Shares of the search's work. The first holds for so many rounds.
constexpr double kTrialShare = 0.3;
constexpr int kTrialRounds = 10;
constexpr double kLeastNodeCutShare = 0.01;

}  // namespace

bool NodeSeparator::is_due(double search_work) const {
  if (rounds_ < kTrialRounds) return work_ < kTrialShare * search_work;
  const double efficiency = (gain_ / work_) / ((branching_gain_ + kEpsilon) / search_work);
  return work_ < std::min(kLeastNodeCutShare + 2 * efficiency * efficiency, 1.0) * search_work;
}

std::optional<Status> NodeSeparator::separate() {
  Relaxation& relaxation = worker_.relaxation;
  const double start = worker_.work();
  const double bound = relaxation.bound();
  std::optional<Status> status;
  if (std::vector<Inequality> cuts = loop_.find_cuts(kNodeEffort); !cuts.empty()) {
    relaxation.add_node_cuts(std::move(cuts));
    status = worker_.solve();
    if (std::isfinite(relaxation.bound())) gain_ += std::max(relaxation.bound() - bound, 0.0);
  }
  ++rounds_;
  work_ += worker_.work() - start;
  return status;
}

}  // namespace infimum::mip
