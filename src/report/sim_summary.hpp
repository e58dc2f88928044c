#pragma once

#include <string_view>

#include "infimum/sim_fit.hpp"
#include "report/summary.hpp"

namespace infimum {

inline constexpr std::string_view kPredictMethod = "fixed-point";

[[nodiscard]] Summary fit_summary(const Network& network, const SimFit& fit,
                                  const SimOptions& options, double read_seconds);
[[nodiscard]] Summary prediction_summary(const ImplicitModel& model, const Prediction& prediction,
                                         double read_seconds);

}  // namespace infimum
