#include "report/device_summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace infimum {
namespace {

void add_board(Summary& summary, const BoardUsage& board) {
  const double seconds = static_cast<double>(board.busy_cycles) / (1e6 * board.megahertz);
  summary.add_line(
      "Board",
      fmt::format("busy for {} cycles, {:.3g} ms at {:g} MHz; {}, {}, {}", board.busy_cycles,
                  1e3 * seconds, board.megahertz, counted(board.round_trips, "round trip"),
                  counted(board.datagrams, "datagram"), counted(board.repeats, "repeat")));
  summary.add_field("device/megahertz", board.megahertz);
  summary.add_field("device/busy_cycles", board.busy_cycles);
  summary.add_field("device/round_trips", board.round_trips);
  summary.add_field("device/datagrams", board.datagrams);
  summary.add_field("device/repeats", board.repeats);
}

}  // namespace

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
  if (usage.board) add_board(summary, *usage.board);
}

void add_usage(DeviceUsage& total, const DeviceUsage& more) {
  total.name = more.name;
  total.arithmetic = more.arithmetic;
  total.outcome = more.outcome;
  total.cycles += more.cycles;
  total.steps += more.steps;
  total.host_steps += more.host_steps;
  total.loads += more.loads;
  total.is_streamed |= more.is_streamed;
  total.error = std::fmax(total.error, more.error);
  total.link_bytes += more.link_bytes;
  total.wait_seconds += more.wait_seconds;
  total.restarts += more.restarts;
  total.overlapped_loads += more.overlapped_loads;
  if (more.board) (total.board ? *total.board : total.board.emplace()) += *more.board;
}

bool has_passed(const DeviceTestResult& result) {
  return !result.was_interrupted &&
         std::ranges::all_of(result.parts, &DeviceTestResult::Part::passed);
}

Summary device_test_summary(const DeviceTestResult& result, double seconds) {
  Summary summary(result.was_interrupted ? "interrupted"
                  : has_passed(result)   ? "passed"
                                         : "failed",
                  "patterns", 0, seconds);
  if (!result.usage.arithmetic.empty())
    summary.add_line("Device", result.usage.name + " in " + result.usage.arithmetic);
  summary.add_field("device/name", result.usage.name);
  summary.add_field("device/arithmetic", result.usage.arithmetic);
  for (const auto& [name, passed, detail] : result.parts) {
    const auto initial = static_cast<char>(std::toupper(name.front()));
    summary.add_line(initial + name.substr(1), (passed ? "passed: " : "FAILED: ") + detail);
    summary.add_field(name + "/passed", passed);
    summary.add_field(name + "/detail", detail);
  }
  if (result.usage.board) add_board(summary, *result.usage.board);
  return summary;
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
