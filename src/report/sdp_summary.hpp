#pragma once

#include <string>

#include "infimum/sdp.hpp"
#include "report/summary.hpp"

namespace infimum {

inline constexpr std::string_view kSdpMethod = "interior-point";

/// What the summary says beyond the result.
struct SdpSetting {
  int ranks = 1;
  double read_seconds = 0;
  std::string resumed_from;
  std::string output;
};

[[nodiscard]] Summary sdp_summary(const SdpResult& result, const SdpSetting& setting);

/// One line with a step's main figures.
[[nodiscard]] std::string describe_step(const SdpStep& step);

}  // namespace infimum
