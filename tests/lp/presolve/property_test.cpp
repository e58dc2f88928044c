#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <map>

#include "base/random.hpp"
#include "infimum/infimum.hpp"
#include "lp/model/working_form.hpp"
#include "round_trip.hpp"
#include "support/random_lp.hpp"

namespace infimum::testing {
namespace {

using lp::PresolveRule;

/// Short rows, mostly nonnegative columns, copied columns, and rows that are sums or slight
/// changes of earlier ones. Coefficients such as 0.1 make rounding matter.
LinearProgram reducible_lp(std::uint32_t seed) {
  constexpr std::array kCoefficients{1.0, 1.0, -1.0, -1.0, 2.0, -3.0, 0.1, -0.7};
  Random random(seed);
  const auto coefficient = [&] { return kCoefficients[random.below(kCoefficients.size())]; };
  const Index cols = 2 + random.below(seed % 8 == 0 ? 60 : 12);
  const bool may_be_infeasible = random.below(4) == 0;

  LpBuilder builder;
  std::vector<double> point;
  std::vector<double> twin_ratio;  // Nonzero if the next column is a multiple of this one.
  double cost = 0;
  for (Index j = 0; j < cols; ++j) {
    const double ratio = j > 0 ? twin_ratio.back() : 0;
    cost = ratio != 0 && random.below(2) == 0 ? ratio * cost : std::max(random.below(7) - 2, 0);
    if (random.below(8) == 0) cost = -cost;
    point.push_back(random.below(3));
    builder.add_column(cost, random.below(10) == 0 ? -kInfinity : 0,
                       random.below(3) == 0 ? point.back() + random.below(4) : kInfinity);
    twin_ratio.push_back(ratio == 0 && j + 1 < cols && random.below(6) == 0 ? coefficient() : 0);
  }
  std::vector<std::vector<Term>> rows;
  for (Index i = 0, count = 1 + random.below(cols + 2); i < count; ++i) {
    std::vector<Term> terms;
    const int copies = i > 0 && random.below(4) == 0 ? 1 + random.below(2) : 0;
    for (int k = 0; k < copies; ++k) {
      const std::vector<Term>& earlier = rows[random.below(i)];
      terms.insert(terms.end(), earlier.begin(), earlier.end());
    }
    for (int k = copies > 0 ? random.below(2) : 2 + random.below(3); k > 0; --k) {
      Index j = random.below(cols);
      if (j > 0 && twin_ratio[j - 1] != 0) --j;
      terms.push_back({j, coefficient()});
      if (twin_ratio[j] != 0) terms.push_back({j + 1, twin_ratio[j] * terms.back().coefficient});
    }
    // Repeated columns must not sum to rounding dust.
    std::map<Index, double> sums;
    for (const Term& term : terms) sums[term.col] += term.coefficient;
    terms.clear();
    double activity = may_be_infeasible && random.below(3) == 0 ? random.below(7) - 3 : 0;
    for (const auto& [col, sum] : sums) {
      if (std::abs(sum) < 1e-9) continue;
      terms.push_back({col, sum});
      activity += sum * point[col];
    }
    const int kind = random.below(7);
    builder.add_row(
        kind == 0 || kind == 1 ? -kInfinity : activity - (kind > 3 ? 0 : random.below(3)), terms,
        kind == 2 ? kInfinity : activity + (kind > 3 ? 0 : random.below(3)));
    rows.push_back(terms);
  }
  return builder.build();
}

TEST(PresolveProperties, EveryOutcomeIsRestoredAndEveryRuleIsMet) {
  std::map<Status, int> outcomes;
  std::array<int, static_cast<std::size_t>(PresolveRule::count)> applied{};
  for (std::uint32_t seed = 0; seed < 8000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Index size = seed % 10 == 0 ? 40 : 8;
    for (const LinearProgram& lp : {random_lp(seed, size, size), reducible_lp(seed)}) {
      const LinearProgram working = lp::working_form(lp);
      const lp::Presolved smaller = lp::run_presolve(working, Monitor());
      ++outcomes[round_trip(working, smaller).status];
      for (std::size_t rule = 0; rule < applied.size(); ++rule) {
        applied[rule] += smaller.applied[static_cast<PresolveRule>(rule)];
      }
    }
  }
  for (const Status status : {Status::optimal, Status::infeasible, Status::unbounded}) {
    EXPECT_GT(outcomes[status], 300) << to_string(status);
  }
  for (std::size_t rule = 0; rule < applied.size(); ++rule) EXPECT_GT(applied[rule], 10) << rule;
}

TEST(PresolveProperties, PresolvedModelHasTheSameStatusAndObjective) {
  LpOptions options;
  options.presolve = false;
  for (std::uint32_t seed = 0; seed < 500 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const LinearProgram lp = random_lp(seed);
    const LinearProgram smaller = presolved(lp);
    const LpResult expected = solve(lp, options);
    const LpResult result = solve(smaller, options);
    EXPECT_EQ(smaller.sense, lp.sense);
    EXPECT_EQ(result.status, expected.status);
    if (expected.status != Status::optimal) continue;
    EXPECT_NEAR(result.objective, expected.objective, 1e-8);
  }
}

TEST(PresolveProperties, AnswerAtALimitKeepsAWholeBasis) {
  LpOptions options;
  options.presolve = false;
  options.max_iterations = 1;
  int stopped = 0;
  for (std::uint32_t seed = 0; seed < 800; seed += 8) {
    const LinearProgram working = lp::working_form(reducible_lp(seed));
    const lp::Presolved smaller = lp::run_presolve(working, Monitor());
    const LpResult reduced = solve(smaller.model, options);
    if (reduced.status != Status::iteration_limit || smaller.only_conflict) continue;
    ++stopped;
    const LpSolution full = smaller.postsolve.restore(reduced);
    EXPECT_EQ(std::ssize(full.x), working.cols());
    EXPECT_TRUE(full.y.empty());
    EXPECT_EQ(std::ranges::count(full.basis.cols, BasisStatus::basic) +
                  std::ranges::count(full.basis.rows, BasisStatus::basic),
              working.rows());
  }
  EXPECT_GT(stopped, 10);
}

}  // namespace
}  // namespace infimum::testing
