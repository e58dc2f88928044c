#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "infimum/infimum.hpp"

namespace infimum {
namespace {

using Edit = std::function<void(LpSolution&)>;

std::string verdict(const LinearProgram& lp, LpSolution solution, const Edit& edit = {}) {
  if (edit) edit(solution);
  const LpEvidence evidence = check(lp, solution);
  return evidence.passed ? "passed" : evidence.failure.substr(0, evidence.failure.find(" ("));
}

/// max 3x + 2y with x + y <= 4 and x <= 3: the optimum is 11 at (3, 1), with duals (2, 1).
LinearProgram small_lp(double unit = 1) {
  LpBuilder builder(Sense::maximize);
  builder.add_column(3 * unit, 0, kInfinity, "x");
  builder.add_column(2 * unit, 0, kInfinity, "y");
  builder.add_row(-kInfinity, {{0, unit}, {1, unit}}, 4 * unit, "total");
  builder.add_row(-kInfinity, {{0, unit}}, 3 * unit, "limit");
  return builder.build();
}

LpSolution optimum(double unit = 1) {
  return {.status = Status::optimal, .objective = 11 * unit, .x = {3, 1}, .y = {2, 1}};
}

TEST(Check, AcceptsTheOptimumAndRejectsEachTampering) {
  const auto after = [](const Edit& edit) { return verdict(small_lp(), optimum(), edit); };
  using enum BasisStatus;
  EXPECT_EQ(after({}), "passed");
  EXPECT_EQ(after([](auto& s) { s.basis = {{basic, basic}, {at_upper, at_upper}}; }), "passed");
  EXPECT_EQ(after([](auto& s) { s.x[1] += 1e-4; }), "row total is above its upper bound");
  EXPECT_EQ(after([](auto& s) { s.x[1] = NAN; }), "x is not finite");
  EXPECT_EQ(after([](auto& s) { s.x.pop_back(); }), "x has 1 entries, but needs 2");
  EXPECT_EQ(after([](auto& s) { s.y[1] = 0; }), "column x has a dual of the wrong sign");
  EXPECT_EQ(after([](auto& s) { s.y[1] = 2; }), "the duality gap is 2.73e-01 of the objective");
  EXPECT_EQ(after([](auto& s) { s.objective = 12; }),
            "the objective is stated as 12, but x gives 11");
  EXPECT_EQ(after([](auto& s) {
              s.reduced_costs = {0, -1};
            }),
            "column y has another reduced cost than stated");
  EXPECT_EQ(after([](auto& s) {
              s.row_activity = {4, 2};
            }),
            "row limit has another activity than stated");
  EXPECT_EQ(after([](auto& s) {
              s.basis = {{basic, at_lower}, {basic, at_upper}};
            }),
            "column y is not where the basis puts it");
  EXPECT_EQ(after([](auto& s) {
              s.basis = {{basic, basic}, {basic, at_upper}};
            }),
            "the basis has 3 basic entries for 2 rows");
  EXPECT_EQ(after([](auto& s) { s.status = Status::time_limit; }),
            "the status time_limit is no answer");
}

TEST(Check, TinyUnitsHideNothing) {
  const LinearProgram lp = small_lp(1e-9);
  EXPECT_EQ(verdict(lp, optimum(1e-9)), "passed");
  EXPECT_EQ(verdict(lp, optimum(1e-9), [](auto& s) { s.x[1] = 2; }),
            "row total is above its upper bound");
  EXPECT_EQ(verdict(lp, {.status = Status::optimal, .objective = 0, .x = {0, 0}, .y = {0, 0}}),
            "column x has a dual of the wrong sign");
}

TEST(Check, FarkasRayMustProveInfeasibility) {
  LinearProgram lp = small_lp();
  const LpSolution claim{.status = Status::infeasible, .dual_ray = {-1, 0}};
  EXPECT_EQ(verdict(lp, claim), "the ray does not prove infeasibility");
  lp.col_lower[1] = 5;
  EXPECT_EQ(verdict(lp, claim), "passed");
  EXPECT_EQ(verdict(lp, claim,
                    [](auto& s) {
                      s.dual_ray = {0, 0};
                    }),
            "the ray does not prove infeasibility");
  lp.col_lower[0] = -kInfinity;
  lp.matrix.value[0] = 1e-12;  // Feasible again, though only far away.
  EXPECT_EQ(verdict(lp, claim), "column x needs a bound that it lacks for the ray to hold");
}

TEST(Check, UnboundedNeedsAFeasiblePointAndAnImprovingRay) {
  LinearProgram lp = small_lp();
  lp.col_lower[0] = -kInfinity;
  const LpSolution claim{.status = Status::unbounded, .x = {0, 0}, .primal_ray = {-1, 1}};
  EXPECT_EQ(verdict(lp, claim), "the ray does not improve the objective");
  lp.cost[1] = 4;
  EXPECT_EQ(verdict(lp, claim), "passed");
  EXPECT_EQ(verdict(lp, claim, [](auto& s) { s.x[1] = -1; }), "column y is below its lower bound");
  EXPECT_EQ(verdict(lp, claim, [](auto& s) { s.primal_ray[1] += 1e-6; }),
            "row total meets a bound along the ray");
}

}  // namespace
}  // namespace infimum
