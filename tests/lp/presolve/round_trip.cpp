#include "round_trip.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "infimum/lp_solve.hpp"
#include "lp/check/derive.hpp"
#include "lp/check/polish.hpp"
#include "lp/model/working_form.hpp"

namespace infimum::testing {
namespace {

constexpr double kDualSlack = 1e-7;

void expect_signs(const std::vector<BasisStatus>& statuses, const std::vector<double>& duals) {
  for (std::size_t k = 0; k < duals.size(); ++k) {
    EXPECT_TRUE(duals[k] < kDualSlack || statuses[k] == BasisStatus::at_lower) << k;
    EXPECT_TRUE(duals[k] > -kDualSlack || statuses[k] == BasisStatus::at_upper) << k;
  }
}

bool same_basics(const std::vector<BasisStatus>& a, const std::vector<BasisStatus>& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](BasisStatus s, BasisStatus t) {
    return (s == BasisStatus::basic) == (t == BasisStatus::basic);
  });
}

}  // namespace

LpSolution round_trip(const LinearProgram& working, const lp::Presolved& smaller) {
  LpOptions options;
  options.presolve = false;
  options.method = LpMethod::simplex;
  EXPECT_FALSE(lp::has_crossed_bounds(smaller.model));
  const LpResult reduced = solve(smaller.model, options);
  EXPECT_TRUE(!smaller.only_conflict || reduced.status == Status::infeasible);

  // An exact proof may rest on nothing but the rounding in presolve's sums. The driver then
  // retries.
  if (reduced.status == Status::infeasible && reduced.evidence.is_exact &&
      solve(working, options).status != Status::infeasible)
    return solve(working, options);

  bool needs_pivots = false;
  LpSolution full = smaller.postsolve.restore(reduced, &needs_pivots);
  if (needs_pivots) full = solve_from(working, full.basis, options);
  lp::derive_values(working, full);
  // An engine may leave dust in a ray; an optimum must pass as it is.
  const LpEvidence evidence = full.status == Status::optimal
                                  ? check(working, full)
                                  : lp::polish_and_check(working, full, options.tolerance).evidence;
  EXPECT_TRUE(evidence.passed) << to_string(full.status) << ": " << evidence.failure;
  if (!evidence.passed || full.status != Status::optimal) return full;

  EXPECT_NEAR(full.objective, reduced.objective, 1e-8 * (1 + std::abs(full.objective)));
  expect_signs(full.basis.cols, full.reduced_costs);
  expect_signs(full.basis.rows, full.y);
  const LpResult warm = solve_from(working, full.basis, options);
  // An exact proof may pivot on the rounding in the data.
  if (warm.seconds.exact > 0) return full;
  EXPECT_EQ(warm.iterations, 0);
  // A singular basis would have been repaired.
  EXPECT_TRUE(same_basics(warm.basis.cols, full.basis.cols));
  return full;
}

}  // namespace infimum::testing
