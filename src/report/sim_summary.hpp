#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "infimum/sim_files.hpp"
#include "report/summary.hpp"

namespace infimum {

inline constexpr std::string_view kPredictMethod = "fixed-point";
inline constexpr std::string_view kExportMethod = "export";

[[nodiscard]] Summary fit_summary(const Network& network, const SimFit& fit,
                                  const SimOptions& options, double read_seconds);
[[nodiscard]] Summary prediction_summary(const ImplicitModel& model, const Prediction& prediction,
                                         double read_seconds);
[[nodiscard]] Summary export_summary(const ImplicitModel& model, const ExportedNetwork& exported,
                                     double seconds, double read_seconds);

/// What to tell the user if the model has more weights or operations than the network's file.
[[nodiscard]] std::optional<std::string> growth_warning(const Network& network, const SimFit& fit);

}  // namespace infimum
