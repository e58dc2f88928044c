#pragma once

#include <span>

#include "infimum/lp_batch.hpp"
#include "report/summary.hpp"

namespace infimum {

/// The text of the result's error.
[[nodiscard]] std::string error_of(const BatchResult& result);

/// A line for each model and for each device. The status is "answered" if every model has a
/// definite one, and else that of the first that has none, or "error".
[[nodiscard]] Summary batch_summary(std::span<const std::string> names,
                                    std::span<const BatchResult> results, double seconds);

}  // namespace infimum
