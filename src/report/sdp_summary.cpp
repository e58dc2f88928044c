#include "report/sdp_summary.hpp"

#include <fmt/core.h>

#include <array>

#include "bigfloat/dense/real.hpp"

namespace infimum {
namespace {

/// A decimal of any size, rounded to this many digits.
std::string shortened(const std::string& decimal, int digits) {
  constexpr int kBits = 256;
  std::array<char, 128> text{};
  mpfr_snprintf(text.data(), text.size(), "%.*Rg", digits,
                bigfloat::Real::parse(decimal, kBits).get());
  return text.data();
}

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

void add_sdp_program(Summary& summary, const SdpResult& result) {
  std::int64_t rows = 0;
  for (const SdpShape& shape : result.shapes) rows += shape.rows();
  const BigMatrix& y = result.point.y;
  summary.add_line("Program", fmt::format("{}, {}, {}, {} bits", counted(y.rows(), "variable"),
                                          counted(std::ssize(result.shapes), "block"),
                                          counted(rows, "row"), y.precision()));
  summary.add_field("program/variables", std::int64_t{y.rows()});
  summary.add_field("program/blocks", std::ssize(result.shapes));
  summary.add_field("program/rows", rows);
  summary.add_field("precision", std::int64_t{y.precision()});
}

}  // namespace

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
  add_sdp_program(summary, result);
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

std::string describe_step(const SdpStep& step) {
  constexpr std::size_t kShownFigures = 11;
  std::string line = fmt::format("{:<4} {:.1f}s", step.iteration, step.total_seconds);
  for (const auto& [name, value] : std::span(step.figures).first(kShownFigures)) {
    line += fmt::format("  {} {}", name, shortened(value, 3));
  }
  return line;
}

}  // namespace infimum
