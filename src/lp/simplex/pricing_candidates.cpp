#include "lp/simplex/pricing_candidates.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace infimum::lp {
namespace {

constexpr Index kShortestList = 32;
/// The list is cut back when it reaches this multiple of its target length.
constexpr Index kMostGrowth = 4;

}  // namespace

Index PricingCandidates::best() {
  Index item = scan_list();
  if (item < 0 && cutoff_ > 0) {
    refill();
    item = scan_list();
  }
  if (count_ > kMostGrowth * target_count_) trim();
  return item;
}

Index PricingCandidates::scan_list() {
  const double least = std::max(cutoff_, std::numeric_limits<double>::denorm_min());
  Index best = -1;
  double best_merit = 0;
  Index kept = 0;
  for (Index k = 0; k < count_; ++k) {
    const Index item = list_[k];
    const double merit = merit_[item];
    const bool stays = merit >= least;
    list_[kept] = item;
    kept += static_cast<Index>(stays);
    listed_[item] = static_cast<Listed>(stays);
    if (merit > best_merit) {
      best_merit = merit;
      best = item;
    }
  }
  count_ = kept;
  return kept > 0 ? best : -1;
}

/// Expects no item to be marked as listed.
void PricingCandidates::refill() {
  const auto size = static_cast<Index>(merit_.size());
  // A scan of the list for each choice balances a scan of everything for each listful.
  target_count_ = kShortestList + static_cast<Index>(std::sqrt(size));
  cutoff_ = 0;
  Index count = 0;
  for (Index i = 0; i < size; ++i) {
    list_[count] = i;
    count += static_cast<Index>(merit_[i] > 0);
  }
  count_ = count;
  if (count_ > kMostGrowth * target_count_) trim();
  for (Index k = 0; k < count_; ++k) listed_[list_[k]] = Listed::yes;
}

void PricingCandidates::trim() {
  const auto last = list_.begin() + target_count_ - 1;
  std::nth_element(list_.begin(), last, list_.begin() + count_,
                   [&](Index a, Index b) { return merit_[a] > merit_[b]; });
  cutoff_ = merit_[*last];
  for (Index k = target_count_; k < count_; ++k) listed_[list_[k]] = Listed::no;
  count_ = target_count_;
}

}  // namespace infimum::lp
