#include "report/sdp_summary.hpp"

#include <fmt/core.h>

#include <array>

#include "base/memory.hpp"
#include "bigfloat/dense/real.hpp"

namespace infimum {
namespace {

std::string describe_errors(const SdpFigures& figures) {
  return fmt::format("gap {}, primal error {}, dual error {}", shortened(figures.gap, 2),
                     shortened(figures.primal_error, 2), shortened(figures.dual_error, 2));
}

void add_sdp_figures(Summary& summary, const std::string& prefix, const SdpFigures& figures) {
  for (const auto& [name, value] : {std::pair("primal_objective", &figures.primal_objective),
                                    {"dual_objective", &figures.dual_objective},
                                    {"gap", &figures.gap},
                                    {"primal_error", &figures.primal_error},
                                    {"dual_error", &figures.dual_error}}) {
    summary.add_field(prefix + name, *value);
  }
}

void add_sdp_program(Summary& summary, const SdpSizes& sizes, int precision) {
  std::int64_t rows = 0;
  for (const SdpShape& shape : sizes.shapes) rows += shape.rows();
  summary.add_line(
      "Program",
      fmt::format("{}, {}, {}, {} bits", counted(sizes.variables, "variable"),
                  counted(std::ssize(sizes.shapes), "block"), counted(rows, "row"), precision));
  summary.add_field("program/variables", std::int64_t{sizes.variables});
  summary.add_field("program/blocks", std::ssize(sizes.shapes));
  summary.add_field("program/rows", rows);
  summary.add_field("precision", std::int64_t{precision});
}

std::string describe_bytes(double bytes) {
  const double mebibytes = bytes / kMebibyte;
  return mebibytes < 1024 ? fmt::format("{:.0f} MiB", std::ceil(mebibytes))
                          : fmt::format("{:.1f} GiB", mebibytes / 1024);
}

}  // namespace

std::string shortened(const std::string& decimal, int digits) {
  constexpr int kBits = 256;
  std::array<char, 128> text{};
  mpfr_snprintf(text.data(), text.size(), "%.*Rg", digits,
                bigfloat::Real::parse(decimal, kBits).get());
  return text.data();
}

double nearest_double(const std::string& decimal) {
  return bigfloat::Real::parse(decimal, bigfloat::kLimbBits).to_double();
}

Summary sdp_summary(const SdpResult& result, const SdpSetting& setting) {
  constexpr int kShownDigits = 40;
  Summary summary(to_string(result.status), kSdpMethod, result.iterations, result.seconds);
  const auto add_text = [&summary](std::string_view label, std::string_view field,
                                   const std::string& text) {
    if (text.empty()) return;
    summary.add_line(label, text);
    summary.add_field(field, text);
  };
  add_text("Reason", "terminate_reason", result.terminate_reason);
  add_text("Trouble", "trouble", result.trouble);
  if (result.shapes.empty()) return summary;

  const SdpFigures& figures = result.figures;
  summary.add_line("Primal", shortened(figures.primal_objective, kShownDigits));
  summary.add_line("Dual", shortened(figures.dual_objective, kShownDigits));
  summary.add_field("objective", figures.primal_objective);
  add_sdp_figures(summary, "", figures);
  if (const auto& evidence = result.evidence) {
    summary.add_line("Check",
                     fmt::format("{}: {}; X and Y {}", evidence->passed ? "passed" : "failed",
                                 describe_errors(evidence->figures),
                                 evidence->is_positive ? "positive" : "not positive"));
    summary.add_field("evidence/passed", evidence->passed);
    summary.add_field("evidence/positive", evidence->is_positive);
    add_sdp_figures(summary, "evidence/", evidence->figures);
  } else {
    summary.add_line("Errors", describe_errors(figures));
  }
  add_sdp_program(summary, {result.point.y.rows(), result.shapes}, result.point.y.precision());
  add_text("Start", "resumed_from", setting.resumed_from);
  if (const auto steps = result.cold_restart_after) {
    summary.add_line("Restart", fmt::format("cold, as that start led nowhere in {}",
                                            counted(*steps, "iteration")));
    summary.add_field("cold_restart_after", *steps);
  }
  add_text("Output", "output", setting.output);
  summary.add_line("Method",
                   fmt::format("{}, {}{}", kSdpMethod, counted(result.iterations, "iteration"),
                               setting.ranks > 1 ? fmt::format(", {} ranks", setting.ranks) : ""));
  summary.add_line("Seconds", fmt::format("{:.3f}, after {:.3f} of reading", result.seconds,
                                          setting.read_seconds));
  summary.add_field("ranks", std::int64_t{setting.ranks});
  for (const auto& [phase, seconds] : result.phase_seconds) {
    std::string name = phase;
    std::ranges::transform(name, name.begin(), [](unsigned char letter) {
      return letter == ' ' ? '_' : static_cast<char>(std::tolower(letter));
    });
    summary.add_field("timings/" + name, seconds);
  }
  summary.add_field("read_seconds", setting.read_seconds);
  return summary;
}

Summary plan_summary(const SdpSizes& sizes, int precision, const SdpMachine& machine,
                     const SdpPlan& plan, double seconds) {
  Summary summary(to_string(Status::done), kPlanMethod, 0, seconds);
  add_sdp_program(summary, sizes, precision);
  summary.add_line("Machine", fmt::format("{} of {}, each with {}", counted(machine.nodes, "node"),
                                          counted(machine.ranks_per_node, "rank"),
                                          counted(plan.threads, "thread")));
  summary.add_line("Blocks", fmt::format("{} shared among ranks; {} without any",
                                         plan.shared_blocks, counted(plan.idle_ranks, "rank")));
  summary.add_line("Memory", fmt::format("{} on the fullest node, or {} with the least work space",
                                         describe_bytes(plan.node_bytes),
                                         describe_bytes(plan.least_node_bytes)));
  summary.add_line("Rank",
                   describe_bytes(plan.rank_bytes) + " on the fullest, without that work space");
  summary.add_line("Step", fmt::format("about {:.{}g} s, on cores like this machine's",
                                       plan.step_seconds, plan.step_seconds < 100 ? 2 : 4));
  summary.add_line("Method", "a prediction from the sizes; nothing was solved");
  summary.add_line("Seconds", fmt::format("{:.3f}", seconds));
  for (const auto& [name, count] : {std::pair("nodes", machine.nodes),
                                    {"ranks_per_node", machine.ranks_per_node},
                                    {"threads", plan.threads},
                                    {"shared_blocks", plan.shared_blocks},
                                    {"idle_ranks", plan.idle_ranks},
                                    {"bands", plan.bands}}) {
    summary.add_field(std::string("plan/") + name, std::int64_t{count});
  }
  for (const auto& [name, bytes] : {std::pair("node_bytes", plan.node_bytes),
                                    {"least_node_bytes", plan.least_node_bytes},
                                    {"window_bytes", plan.window_bytes},
                                    {"rank_bytes", plan.rank_bytes}}) {
    summary.add_field(std::string("plan/") + name, std::ceil(bytes));
  }
  summary.add_field("plan/step_seconds", plan.step_seconds);
  return summary;
}

std::string describe_step(const SdpStep& step) {
  constexpr std::size_t kShownFigures = 11;
  std::string line = fmt::format("{:<4} {:.1f}s", step.iteration, step.total_seconds);
  for (const auto& [name, value] : std::span(step.figures).first(kShownFigures)) {
    line += fmt::format("  {} {}", name, shortened(value, 3));
  }
  return line;
}

}  // namespace infimum
