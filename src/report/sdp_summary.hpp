#pragma once

#include <string>

#include "infimum/sdp_plan.hpp"
#include "report/summary.hpp"

namespace infimum {

inline constexpr std::string_view kSdpMethod = "interior-point";
inline constexpr std::string_view kPlanMethod = "plan";

/// A decimal of any size, rounded to this many digits.
[[nodiscard]] std::string shortened(const std::string& decimal, int digits);
/// Infinite or zero beyond the range of a double.
[[nodiscard]] double nearest_double(const std::string& decimal);

/// What the summary says beyond the result.
struct SdpSetting {
  int ranks = 1;
  double read_seconds = 0;
  std::string resumed_from;
  std::string output;
};

[[nodiscard]] Summary sdp_summary(const SdpResult& result, const SdpSetting& setting);

[[nodiscard]] Summary plan_summary(const SdpSizes& sizes, int precision, const SdpMachine& machine,
                                   const SdpPlan& plan, double seconds);

/// One line with a step's main figures.
[[nodiscard]] std::string describe_step(const SdpStep& step);

}  // namespace infimum
