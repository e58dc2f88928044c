#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "infimum/device.hpp"
#include "report/summary.hpp"

namespace infimum {

/// `steps` is what they are called in the text.
void add_device(Summary& summary, const DeviceUsage& usage, std::string_view steps);

/// A warning if the chip failed, or left the host more than 5% of the steps, plus two.
[[nodiscard]] std::optional<std::string> device_warning(const DeviceUsage& usage);

/// Adds the counts of `more`, which came later, to `total`.
void add_usage(DeviceUsage& total, const DeviceUsage& more);

[[nodiscard]] bool has_passed(const DeviceTestResult& result);
[[nodiscard]] Summary device_test_summary(const DeviceTestResult& result, double seconds);

}  // namespace infimum
