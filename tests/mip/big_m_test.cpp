// Job shops on two machines, whose start times have no upper bound and whose big M dwarfs them.
#include <gtest/gtest.h>

#include "base/random.hpp"
#include "infimum/infimum.hpp"

namespace infimum {
namespace {

LinearProgram job_shop(std::uint32_t seed, double big) {
  constexpr Index kJobs = 5;
  Random random(seed);
  LpBuilder builder;
  const Index makespan = builder.add_column(1);
  std::vector<double> lengths(1);  // By the column of an operation's start.
  for (Index k = 0; k < 2 * kJobs; ++k) {
    builder.set_integer(builder.add_column(random.below(3) == 0 ? 1 : 0), seed % 2 == 0);
    lengths.push_back(1 + random.below(20));
  }
  for (Index job = 0; job < kJobs; ++job) {
    const Index way = random.below(2);
    const Index first = 1 + 2 * job + way;
    const Index second = 2 + 2 * job - way;
    builder.add_row(lengths[first], {{second, 1}, {first, -1}}, kInfinity);
    builder.add_row(lengths[second], {{makespan, 1}, {second, -1}}, kInfinity);
  }
  for (Index a = 1; a <= 2 * kJobs; ++a) {
    for (Index b = a + 2; b <= 2 * kJobs; b += 2) {
      const Index is_before = builder.add_column(0, 0, 1);
      builder.set_integer(is_before);
      builder.add_row(lengths[b], {{a, 1}, {b, -1}, {is_before, big}}, kInfinity);
      builder.add_row(lengths[a] - big, {{b, 1}, {a, -1}, {is_before, -big}}, kInfinity);
    }
  }
  return builder.build();
}

void expect_optimum(const LinearProgram& lp, double optimum) {
  for (const bool heuristics : {true, false}) {
    LpOptions options;
    options.threads = 1;
    options.heuristics = heuristics;
    const LpResult result = solve(lp, options);
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_NEAR(result.objective, optimum, 1e-4 * optimum);
  }
}

// The optima are HiGHS's, with an M of 1000. The first two models need small entries to stay in
// their Gomory cuts. The next two reach infeasible bases whose objectives are no bounds. In the
// last, one cut magnifies the rounding of another.
TEST(BigM, TheSavedShopsKeepTheirOptima) {
  int number = 0;
  for (const double optimum : {130, 108, 79, 94, 62}) {
    SCOPED_TRACE(++number);
    expect_optimum(
        read_model(INFIMUM_SOURCE_DIR "/tests/mip/job_shops/shop" + std::to_string(number) + ".lp"),
        optimum);
  }
}

TEST(BigM, ALargerMChangesNothing) {
  for (std::uint32_t seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    expect_optimum(job_shop(seed, seed % 3 == 0 ? 1e6 : 1e7), solve(job_shop(seed, 300)).objective);
  }
}

}  // namespace
}  // namespace infimum
