#include "lp/simplex/pricing_candidates.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "base/random.hpp"

namespace infimum::lp {
namespace {

TEST(PricingCandidates, AlwaysFindsTheGreatestMerit) {
  Random random(1);
  std::vector<double> merits(1000);
  for (double& merit : merits) merit = random.below(20);
  PricingCandidates queue;
  queue.assign(1000, [&](Index i) { return merits[i]; });
  for (int step = 0; step < 4000; ++step) {
    const double greatest = *std::max_element(merits.begin(), merits.end());
    const Index best = queue.best();
    ASSERT_EQ(best < 0 ? 0 : merits[best], greatest);
    if (best >= 0) queue.set(best, merits[best] = 0);
    for (int changes = step % 1500 == 7 ? 900 : random.below(2); changes > 0; --changes) {
      const Index item = random.below(1000);
      queue.set(item, merits[item] = random.below(40));
    }
  }
}

}  // namespace
}  // namespace infimum::lp
