// INFIMUM_MODELS and INFIMUM_FIRST_SEED choose other models. A single one is also written to a
// file.
#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>
#include <map>

#include "small_models.hpp"

namespace infimum {
namespace {

std::uint32_t from_environment(const char* name, std::uint32_t otherwise) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::stoul(text) : otherwise;
}

void expect_answer(const testing::SolvedModel& model, const LpOptions& options) {
  LpResult result;
  ASSERT_NO_THROW(result = solve(model.lp, options));
  ASSERT_EQ(to_string(result.status), to_string(model.status));
  if (model.status == Status::infeasible) return;
  EXPECT_TRUE(check(model.lp, result).passed) << check(model.lp, result).failure;
  for (Index j = 0; j < model.lp.cols(); ++j) {
    ASSERT_TRUE(!model.lp.integer[j] || result.x[j] == std::rint(result.x[j]));
  }
  if (model.status == Status::unbounded) return;
  const double error = 1e-6 * (1 + std::abs(model.objective));
  EXPECT_NEAR(result.objective, model.objective, error + options.gap * std::abs(result.objective));
  const double sign = model.lp.sense == Sense::minimize ? 1 : -1;
  EXPECT_LE(sign * result.search.value_or(SearchRecord{}).bound, sign * model.objective + error);
  EXPECT_EQ(std::ssize(result.y), model.lp.rows());
}

TEST(BranchAndCut, AgreesWithEnumeration) {
  const std::uint32_t first = from_environment("INFIMUM_FIRST_SEED", 0);
  const std::uint32_t count = from_environment("INFIMUM_MODELS", 1000);
  std::map<Status, std::uint32_t> statuses;
  for (std::uint32_t seed = first; seed < first + count; ++seed) {
    const testing::SolvedModel model = testing::small_integer_model(seed);
    ++statuses[model.status];
    if (count == 1) write_model("small_model.lp", model.lp);
    for (unsigned variant = 0; variant < 4; ++variant) {
      SCOPED_TRACE(::testing::Message() << "seed " << seed << ", variant " << variant);
      LpOptions options;
      options.presolve = (variant & 1U) == 0;
      options.cuts = (variant & 2U) == 0;
      options.heuristics = (seed + variant) % 3 == 0;
      options.gap = seed % 5 == 0 ? 0.1 : 0;
      options.threads = seed % 7 == 0 ? 2 : 1;
      options.seed = static_cast<int>(seed % 11);
      options.time_limit = 60;
      if (seed % 2 == 0) options.debug_solution = model.x;
      expect_answer(model, options);
    }
  }
  for (const Status status : {Status::optimal, Status::infeasible, Status::unbounded})
    EXPECT_GE(statuses[status], count / 50);
}

TEST(BranchAndCut, LargeTreesKeepTheOptimum) {
  for (std::uint32_t seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    const testing::SolvedModel model = testing::market_split(seed);
    LpOptions options;
    options.gap = 0;
    options.heuristics = false;
    options.threads = seed % 2 == 0 ? 1 : 3;
    options.debug_solution = model.x;
    expect_answer(model, options);
    // Cuts below the root begin only in a tree of some size.
    EXPECT_GT(solve(model.lp, options).search.value_or(SearchRecord{}).nodes, 1000);
  }
}

}  // namespace
}  // namespace infimum
