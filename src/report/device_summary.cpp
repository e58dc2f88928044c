#include "report/device_summary.hpp"

#include <fmt/core.h>

namespace infimum {

void add_device(Summary& summary, const DeviceUsage& usage, std::string_view steps) {
  summary.add_line("Device",
                   fmt::format("{} in {}: {} {} in {} cycles, ending {}; {} more on the host",
                               usage.name, usage.arithmetic, usage.steps, steps, usage.cycles,
                               usage.outcome, usage.host_steps));
  summary.add_field("device/name", usage.name);
  summary.add_field("device/arithmetic", usage.arithmetic);
  summary.add_field("device/outcome", usage.outcome);
  summary.add_field("device/cycles", usage.cycles);
  summary.add_field("device/pivots", usage.steps);
  summary.add_field("device/host_pivots", usage.host_steps);
  summary.add_field("device/loads", usage.loads);
  summary.add_field("device/link_bytes", usage.link_bytes);
  summary.add_field("device/wait_seconds", usage.wait_seconds);
  summary.add_field("device/streamed", usage.is_streamed);
  summary.add_field("device/error", usage.error);
}

std::optional<std::string> device_warning(const DeviceUsage& usage) {
  const bool has_failed = usage.outcome == "overflow" || usage.outcome == "stuck";
  if (!has_failed && 20 * (usage.host_steps - 2) <= usage.steps + usage.host_steps)
    return std::nullopt;
  return fmt::format(
      "the device's {} did not settle the problem (its last run ended: {}), so the "
      "host took {} of the {} steps",
      usage.arithmetic, usage.outcome, usage.host_steps, usage.steps + usage.host_steps);
}

}  // namespace infimum
