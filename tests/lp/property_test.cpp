#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "infimum/infimum.hpp"
#include "support/random_lp.hpp"

namespace infimum {
namespace {

std::vector<LpOptions> every_configuration() {
  std::vector<LpOptions> all;
  for (const LpMethod method : {LpMethod::simplex, LpMethod::tableau}) {
    for (const SimplexVariant variant : {SimplexVariant::dual, SimplexVariant::primal}) {
      for (const bool presolve : {false, true}) {
        LpOptions& options = all.emplace_back();
        options.method = method;
        options.variant = variant;
        options.presolve = presolve;
        options.threads = 1;
      }
    }
  }
  return all;
}

/// Returns the status that all agree on.
Status expect_agreement(const LinearProgram& lp) {
  const LpResult first = solve(lp);
  for (const LpOptions& options : every_configuration()) {
    const LpResult result = solve(lp, options);
    EXPECT_EQ(result.status, first.status);
    EXPECT_TRUE(check(lp, result).passed) << result.evidence.failure;
    if (first.status == Status::optimal) {
      EXPECT_NEAR(result.objective, first.objective, 1e-7 * (1 + std::abs(first.objective)));
    }
  }
  return first.status;
}

TEST(LpProperties, EnginesAgreeWithAndWithoutPresolve) {
  std::map<Status, int> seen;
  for (std::uint32_t seed = 0; seed < 3000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Index size = seed % 10 == 0 ? 60 : 8;
    ++seen[expect_agreement(testing::random_lp(seed, size, size))];
  }
  for (const Status status : {Status::optimal, Status::infeasible, Status::unbounded}) {
    EXPECT_GT(seen[status], 200) << to_string(status);
  }
}

}  // namespace
}  // namespace infimum
