#include <gtest/gtest.h>

#include <cmath>

#include "infimum/infimum.hpp"
#include "lp/check/sum.hpp"
#include "lp/driver/escalation.hpp"
#include "lp/model/start_basis.hpp"
#include "support/hard_lps.hpp"
#include "support/planted_lp.hpp"
#include "support/random_lp.hpp"

namespace infimum {
namespace {

LpSolution exactly_from(const LinearProgram& lp, const Basis& start,
                        std::int64_t most_work = lp::exact::Effort::kUnlimited) {
  Monitor monitor;
  return lp::Escalation(lp, true, monitor, most_work)
      .solve_from(lp::fit_basis(lp, start), false)
      .value_or(LpSolution{});
}

void expect_exact_answer(const LinearProgram& lp, const Basis& start, Status status,
                         double objective) {
  const LpSolution solution = exactly_from(lp, start);
  ASSERT_EQ(to_string(solution.status), to_string(status));
  EXPECT_EQ(check_exact(lp, solution).evidence.failure, "");
  if (status == Status::optimal) {
    EXPECT_NEAR(solution.objective, objective, 1e-8 * (1 + std::abs(objective)));
  }
}

TEST(Exact, AnyBasisLeadsToTheAnswerEvenASingularOne) {
  for (std::uint32_t seed = 0; seed < 600 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Index size = seed % 10 == 0 ? 60 : 8;
    const LinearProgram lp = testing::random_lp(seed, size, size);
    const LpResult plain = solve(lp);
    const Basis columns{std::vector(lp.cols(), BasisStatus::basic),
                        std::vector(lp.rows(), BasisStatus::at_upper)};
    expect_exact_answer(lp, seed % 3 == 0 ? Basis{} : columns, plain.status, plain.objective);
  }
}

TEST(Exact, RefinementFindsPlantedOptimaFromTheSlacks) {
  for (std::uint32_t seed = 0; seed < 6; ++seed) {
    const auto planted = testing::planted_lp(seed, 80, 120, 5);
    expect_exact_answer(planted.lp, {}, Status::optimal, planted.objective);
  }
}

TEST(Exact, CyclingExamplesTerminate) {
  for (const auto& known : testing::hard_lps()) {
    SCOPED_TRACE(known.name);
    expect_exact_answer(known.lp, {}, known.status, known.objective);
  }
}

TEST(Exact, WorkIsLimited) {
  EXPECT_THROW((void)exactly_from(testing::planted_lp(1, 80, 120, 5).lp, {}, 1000), Halt);
}

TEST(Sum, EnclosesWhatItCannotHold) {
  lp::Sum sum(7);
  for (const double term : {1e38, 1e20, -1e38, -1e20}) sum.add(term, 1);
  EXPECT_LE(std::abs(sum.minus(7)), sum.slop());
  lp::Sum product;
  product.add(1 + lp::kUlp, 1 - lp::kUlp);
  EXPECT_EQ(product.minus(1), -lp::kUlp * lp::kUlp);
}

}  // namespace
}  // namespace infimum
