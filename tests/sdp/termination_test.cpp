#include "sdp/solver/termination.hpp"

#include <gtest/gtest.h>

#include "infimum/error.hpp"

namespace infimum::sdp {
namespace {

Real real(double value) {
  return {value, 128};
}

std::string_view reason(const SdpOptions& options, double gap, double primal, double dual,
                        double step = 0.5, std::int64_t done = 1, double seconds = 0) {
  const Metrics figures{.gap = real(gap), .equation_error = real(primal), .dual_error = real(dual)};
  const auto ending =
      TerminationCriteria(options, 128).ending(figures, {real(step), real(step)}, done, seconds);
  return ending ? ending->reason : "";
}

TEST(SdpRules, TheFirstRuleThatAppliesEndsTheRun) {
  SdpOptions options;
  EXPECT_EQ(reason(options, 1, 0, 0, 1), "");
  options.find_dual_feasible = options.find_primal_feasible = true;
  options.detect_dual_jump = options.detect_primal_jump = true;
  options.time_limit = 10;
  options.min_primal_step = "0.1";
  options.min_dual_step = "0.2";
  EXPECT_EQ(reason(options, 0, 0, 0, 1, 500, 10), "found primal-dual optimal solution");
  EXPECT_EQ(reason(options, 1, 0, 0, 1, 500, 10), "found dual feasible solution");
  EXPECT_EQ(reason(options, 0, 0, 1, 1, 500, 10), "found primal feasible solution");
  EXPECT_EQ(reason(options, 0, 1, 1, 1, 500, 10), "dual feasible jump detected");
  options.detect_dual_jump = false;
  EXPECT_EQ(reason(options, 0, 1, 1, 1, 500, 10), "primal feasible jump detected");
  EXPECT_EQ(reason(options, 0, 1, 1, 0, 500, 10), "maxIterations exceeded");
  EXPECT_EQ(reason(options, 0, 1, 1, 0, 499, 10), "maxRuntime exceeded");
  EXPECT_EQ(reason(options, 0, 1, 1, 0.05), "primal step too small");
  EXPECT_EQ(reason(options, 0, 1, 1, 0.15), "dual step too small");
  EXPECT_EQ(reason(options, 0, 1, 1, 0, 0), "");
}

TEST(SdpRules, ThresholdsAreStrict) {
  SdpOptions options;
  options.gap_threshold = "0.25";
  EXPECT_EQ(reason(options, 0.25, 0, 0), "");
}

TEST(SdpRules, AFeasiblePointTakesTheShorterStep) {
  SdpOptions options;
  options.step_reduction = "0.5";
  const TerminationCriteria criteria(options, 128);
  const Steps apart = criteria.steps(false, {real(-2), real(-0.25)});
  EXPECT_TRUE(apart.primal == 0.25 && apart.dual == 1.0);
  EXPECT_TRUE(criteria.steps(true, {real(-2), real(-0.25)}).dual == 0.25);
  EXPECT_TRUE(criteria.corrector_centering(true, real(0.5)) == 0.25);
  EXPECT_TRUE(criteria.corrector_centering(true, real(3)) == 1.0);
  EXPECT_TRUE(criteria.corrector_centering(false, real(3)) == 3.0);
}

TEST(SdpRules, RefusesOptionsOutOfRange) {
  for (const auto& [member, text] : {std::pair(&SdpOptions::step_reduction, "1"),
                                     {&SdpOptions::initial_dual_scale, "0"},
                                     {&SdpOptions::gap_threshold, "-1e-400"},
                                     {&SdpOptions::max_complementarity, "many"}}) {
    SdpOptions options;
    options.*member = text;
    EXPECT_THROW(validate(options), InputError) << text;
  }
}

}  // namespace
}  // namespace infimum::sdp
