#include "report/batch_summary.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>

#include "report/device_summary.hpp"

namespace infimum {
namespace {

std::string_view batch_status(const BatchResult& result) {
  return result.error ? "error" : to_string(result.status);
}

Summary::Record add_batch_model(Summary& summary, const std::string& name,
                                const BatchResult& result) {
  Summary::Record record{{"file", name}, {"status", std::string(batch_status(result))}};
  std::string line = fmt::format("{}: {}", name, batch_status(result));
  if (result.error) {
    record.emplace_back("error", error_of(result));
    line += ", " + error_of(result);
  } else if (std::isfinite(result.objective)) {
    record.emplace_back("objective", result.objective);
    line += fmt::format(", {:.10g}", result.objective);
  }
  if (result.device) {
    record.emplace_back("device", result.device->name);
    line += ", on " + result.device->name;
  }
  summary.add_line("Model", line);
  return record;
}

Summary::Record add_batch_device(Summary& summary, const DeviceUsage& usage) {
  const auto number = [](std::int64_t count) { return static_cast<double>(count); };
  Summary::Record record{{"name", usage.name},
                         {"cycles", number(usage.cycles)},
                         {"pivots", number(usage.steps)},
                         {"host_pivots", number(usage.host_steps)},
                         {"loads", number(usage.loads)},
                         {"overlapped_loads", number(usage.overlapped_loads)}};
  if (usage.board) record.emplace_back("busy_cycles", number(usage.board->busy_cycles));
  summary.add_line(
      "Device",
      fmt::format("{}: {} in {} cycles, {} more on the host; {} of {} during pivots", usage.name,
                  counted(usage.steps, "pivot"), usage.cycles, usage.host_steps,
                  usage.overlapped_loads, counted(usage.loads, "load")));
  return record;
}

}  // namespace

std::string error_of(const BatchResult& result) {
  try {
    std::rethrow_exception(result.error);
  } catch (const std::exception& error) {
    return error.what();
  }
}

Summary batch_summary(std::span<const std::string> names, std::span<const BatchResult> results,
                      double seconds) {
  std::string_view status = "answered";
  std::int64_t iterations = 0;
  std::map<std::string, DeviceUsage> usages;
  for (const BatchResult& result : results) {
    if (result.error || (status == "answered" && !is_definite(result.status)))
      status = batch_status(result);
    iterations += result.iterations;
    if (result.device) add_usage(usages[result.device->name], *result.device);
  }
  Summary summary(status, "batch", iterations, seconds);
  std::vector<Summary::Record> models;
  for (std::size_t k = 0; k < results.size(); ++k)
    models.push_back(add_batch_model(summary, names[k], results[k]));
  summary.add_field("models", std::move(models));
  std::vector<Summary::Record> devices;
  devices.reserve(usages.size());
  for (const auto& [name, usage] : usages) devices.push_back(add_batch_device(summary, usage));
  summary.add_field("devices", std::move(devices));
  summary.add_line("Time", fmt::format("{:.3g} s", seconds));
  return summary;
}

}  // namespace infimum
