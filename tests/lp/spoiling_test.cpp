// Spoils right answers in ways that move the objective. None may pass.
#include <gtest/gtest.h>

#include <cmath>

#include "base/random.hpp"
#include "infimum/infimum.hpp"
#include "lp/check/check.hpp"
#include "lp/check/derive.hpp"
#include "support/random_lp.hpp"

namespace infimum {
namespace {

double power_of_ten(Random& random, int least, int most) {
  return std::pow(10.0, least + random.below(most - least + 1));
}

void append_column(LinearProgram& lp, double cost, double upper,
                   std::initializer_list<std::pair<Index, double>> entries) {
  for (const auto& [row, value] : entries) {
    lp.matrix.index.push_back(row);
    lp.matrix.value.push_back(value);
  }
  lp.matrix.start.push_back(static_cast<Index>(lp.matrix.index.size()));
  ++lp.matrix.cols;
  lp.cost.push_back(cost);
  lp.col_lower.push_back(0);
  lp.col_upper.push_back(upper);
}

Index append_row(LinearProgram& lp, double lower, double upper) {
  lp.row_lower.push_back(lower);
  lp.row_upper.push_back(upper);
  return lp.matrix.rows++;
}

/// A model with a part that invites cheating, and a neighbour whose optimum is the cheat.
struct Trap {
  LinearProgram honest;
  LinearProgram neighbour;
  Index twin_rows = -1;  ///< The first of two equal rows, whose duals may cancel.
};

Trap make_trap(std::uint32_t seed) {
  Random random(seed);
  LinearProgram lp = testing::random_lp(seed);
  lp.col_names.clear();
  lp.row_names.clear();
  lp.integer.clear();
  const double gain = lp.sense == Sense::maximize ? 1 : -1;
  const Index first = lp.cols();
  const double big = power_of_ten(random, 7, 12);
  Trap trap;
  switch (seed % 5) {
    case 0:
    case 1: {  // A switch that a bound, or a row, holds shut.
      const Index link = append_row(lp, -kInfinity, 0);
      const Index shut = append_row(lp, -kInfinity, seed % 5 == 0 ? 1 : 0);
      append_column(lp, 5 * gain, 8, {{link, 1}});
      append_column(lp, 0, seed % 5 == 0 ? 0 : 1, {{link, -big}, {shut, 1}});
      trap = {lp, lp};
      trap.neighbour.col_upper[first + 1] = trap.neighbour.row_upper[shut] = 9 / big;
      break;
    }
    case 2: {  // A cheap column that the neighbour does not know to be cheap.
      const Index made = append_row(lp, 10, 10);
      const Index sold = append_row(lp, 10, 10);
      append_column(lp, -2 * gain, kInfinity, {{made, 1}, {sold, 1}});
      append_column(lp, -9 * gain, kInfinity, {{made, 1}, {sold, 1}});
      trap = {lp, lp, made};
      trap.neighbour.cost[first] *= 10;
      break;
    }
    case 3: {  // A tiny gain over a long way.
      const Index room = append_row(lp, -kInfinity, big);
      append_column(lp, gain / big, kInfinity, {{room, 1}});
      trap = {lp, lp};
      trap.neighbour.cost[first] *= -1;
      break;
    }
    default: {  // A few units beside a time stamp.
      const Index work = append_row(lp, big + 15, kInfinity);
      append_column(lp, -gain, kInfinity, {{work, 1}});
      lp.offset += gain * big;
      trap = {lp, lp};
      trap.neighbour.row_lower[work] -= 1 + random.below(5);
    }
  }
  return trap;
}

TEST(Spoiling, NoAnswerWithAMovedObjectivePasses) {
  LpOptions exactly;
  exactly.exact = true;
  int spoiled = 0;
  int subtle = 0;
  for (std::uint32_t seed = 0; seed < 3000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Trap trap = make_trap(seed);
    const LpResult truth = solve(trap.honest, exactly);
    if (truth.status != Status::optimal) continue;
    EXPECT_TRUE(check(trap.honest, truth).passed);
    Random random(seed);
    for (int variant = 0; variant < 8; ++variant) {
      LpSolution claim = variant < 4 ? solve(trap.neighbour) : truth;
      claim.exact.reset();
      if (variant >= 4) claim.x[random.below(trap.honest.cols())] += power_of_ten(random, -7, 0);
      if (variant % 2 == 1) claim.basis = {};
      if (variant % 4 >= 2 && trap.twin_rows >= 0) {
        const double huge = power_of_ten(random, 10, 30);
        claim.y[trap.twin_rows] += huge;
        claim.y[trap.twin_rows + 1] -= huge;
      }
      lp::derive_values(trap.honest, claim);
      if (std::abs(claim.objective - truth.objective) <= 2e-6 * (1 + std::abs(truth.objective)))
        continue;
      claim.row_activity.clear();
      claim.reduced_costs.clear();
      ++spoiled;
      subtle +=
          static_cast<int>(lp::examine(trap.honest, claim, 1e-6).verdict != lp::Verdict::rejected);
      EXPECT_FALSE(check(trap.honest, claim).passed) << "variant " << variant;
      EXPECT_FALSE(check_exact(trap.honest, claim).evidence.passed) << "variant " << variant;
    }
  }
  EXPECT_GT(spoiled, 2000);
  EXPECT_GT(subtle, 200);
}

}  // namespace
}  // namespace infimum
