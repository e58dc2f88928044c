#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "infimum/infimum.hpp"
#include "support/hard_lps.hpp"
#include "support/planted_lp.hpp"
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
  for (const LpMethod method : {LpMethod::barrier, LpMethod::pdhg}) {
    for (const bool presolve : {false, true}) {
      LpOptions& options = all.emplace_back();
      options.method = method;
      options.presolve = presolve;
      options.threads = 1;
    }
  }
  LpOptions& iterative = all.emplace_back(LpOptions(all.back()));
  iterative.method = LpMethod::barrier;
  iterative.linear_solver = LinearSolver::iterative;
  return all;
}

void expect_answer(const LinearProgram& lp, Status status, double objective) {
  for (const LpOptions& options : every_configuration()) {
    SCOPED_TRACE(::testing::Message()
                 << "method " << static_cast<int>(options.method) << " variant "
                 << static_cast<int>(options.variant) << " presolve " << options.presolve);
    const LpResult result = solve(lp, options);
    ASSERT_EQ(to_string(result.status), to_string(status)) << result.evidence.failure;
    EXPECT_TRUE(check(lp, result).passed);
    if (status == Status::optimal) {
      EXPECT_NEAR(result.objective, objective, 1e-7 * (1 + std::abs(objective)));
    }
  }
}

TEST(LpProperties, EnginesAgreeWithAndWithoutPresolve) {
  std::map<Status, int> seen;
  for (std::uint32_t seed = 0; seed < 3000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Index size = seed % 10 == 0 ? 60 : 8;
    const LinearProgram lp = testing::random_lp(seed, size, size);
    const LpResult first = solve(lp);
    expect_answer(lp, first.status, first.objective);
    ++seen[first.status];
  }
  for (const Status status : {Status::optimal, Status::infeasible, Status::unbounded}) {
    EXPECT_GT(seen[status], 200) << to_string(status);
  }
}

TEST(LpProperties, UnitsDoNotChangeTheAnswer) {
  for (std::uint32_t seed = 0; seed < 1000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const LinearProgram lp = testing::random_lp(seed, 20, 20);
    const LpResult plain = solve(lp);
    expect_answer(testing::in_other_units(lp, seed, 14), plain.status, plain.objective);
  }
}

TEST(LpProperties, FindsPlantedOptima) {
  for (std::uint32_t seed = 0; seed < 40 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const auto size = static_cast<Index>(5 + 5 * seed);
    const auto planted = testing::planted_lp(seed, size, seed % 3 == 0 ? size / 2 : 2 * size,
                                             seed % 8 == 1 ? size : 4);
    expect_answer(planted.lp, Status::optimal, planted.objective);
  }
}

TEST(LpProperties, CyclingExamplesAndKleeMintyCubesTerminate) {
  for (const auto& known : testing::hard_lps()) {
    SCOPED_TRACE(known.name);
    expect_answer(known.lp, known.status, known.objective);
  }
}

}  // namespace
}  // namespace infimum
