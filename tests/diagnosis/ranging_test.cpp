#include <gtest/gtest.h>

#include <cmath>

#include "infimum/infimum.hpp"
#include "support/random_lp.hpp"

namespace infimum {
namespace {

/// Within a range the optimum moves at a fixed rate, and just beyond it the basis is not optimal.
void expect_range(const LinearProgram& lp, const LpResult& best, const Sensitivity& range,
                  double rate, const std::function<void(LinearProgram&, double)>& set) {
  ASSERT_TRUE(range.lowest <= range.current && range.current <= range.highest);
  LpOptions options;
  options.method = LpMethod::simplex;
  for (const double way : {-1.0, 1.0}) {
    const double end = way < 0 ? range.lowest : range.highest;
    const double inside =
        std::isinf(end) ? range.current + 1000 * way : end + 1e-9 * (range.current - end);
    LinearProgram changed = lp;
    set(changed, inside);
    const double expected = best.objective + rate * (inside - range.current);
    EXPECT_NEAR(solve(changed).objective, expected, 1e-6 * (1 + std::abs(expected)));
    if (std::isinf(end)) continue;
    set(changed, end + 0.01 * way);
    const LpResult beyond = solve_from(changed, best.basis, options);
    EXPECT_TRUE(beyond.status != Status::optimal || beyond.iterations > 0 ||
                beyond.basis != best.basis);
  }
}

TEST(Ranging, RangesAreTightOnRandomModels) {
  int solved = 0;
  for (std::uint32_t seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    const LinearProgram lp = testing::random_lp(seed);
    const LpResult best = solve(lp);
    if (best.status != Status::optimal) {
      EXPECT_THROW(static_cast<void>(ranging(lp, best)), InputError);
      continue;
    }
    ++solved;
    const Ranging ranges = ranging(lp, best);
    for (Index j = 0; j < lp.cols(); ++j) {
      SCOPED_TRACE("column " + std::to_string(j));
      expect_range(lp, best, ranges.cols[j], ranges.cols[j].value,
                   [j](LinearProgram& own, double cost) { own.cost[j] = cost; });
    }
    for (Index i = 0; i < lp.rows(); ++i) {
      SCOPED_TRACE("row " + std::to_string(i));
      const Sensitivity& range = ranges.rows[i];
      if (std::isinf(range.current)) continue;
      expect_range(lp, best, range, range.dual, [&](LinearProgram& own, double side) {
        if (lp.row_lower[i] == range.current) own.row_lower[i] = side;
        if (lp.row_upper[i] == range.current) own.row_upper[i] = side;
      });
    }
  }
  EXPECT_GT(solved, 80);
}

}  // namespace
}  // namespace infimum
