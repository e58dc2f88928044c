#include "report/sdpb_log.hpp"

#include <fmt/format.h>

#include <cstdio>

#include "base/version.hpp"
#include "formats/sdpb/solution_folder.hpp"
#include "report/printable.hpp"
#include "report/sdp_summary.hpp"

namespace infimum {
namespace {

struct LogColumn {
  std::string_view name;
  const char* form;
};

constexpr LogColumn kLogColumns[] = {
    {"mu", "%-#8.2g"},      {"P-obj", "%-+#11.3g"}, {"D-obj", "%-+#11.3g"}, {"gap", "%-#10.3g"},
    {"P-err", "%-+#11.3g"}, {"p-err", "%-+#11.3g"}, {"D-err", "%-+#11.3g"}, {"P-step", "%-#8.3g"},
    {"D-step", "%-#8.3g"},  {"beta", "%-#4.3g"}};

std::string log_cell(const LogColumn& column, double value) {
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), column.form, value);
  return text.data();
}

std::string_view sdpb_name(std::string_view option) {
  return option == "max-iterations" ? "maxIterations"
         : option == "time-limit"   ? "maxRuntime"
         : option == "memory-limit" ? "maxSharedMemory"
                                    : option;
}

}  // namespace

std::string sdpb_heading(std::string_view sdpb_version, const SdpFiles& files,
                         const SdpOptions& options, const SdpJob& job) {
  std::string text = fmt::format(
      "SDPB version: {} (infimum {})\nMPI processes: {}\nSDP directory   : \"{}\"\n"
      "out directory   : \"{}\"\n\nParameters:\n",
      sdpb_version, version(), options.ranks().size(), printable(files.problem.string()),
      printable(job.output().string()));
  const auto add = [&text](std::string_view name, const auto& value) {
    text += fmt::format("{:<28} = {}\n", name, value);
  };
  SdpOptions::describe(options, [&](const OptionInfo& info, const auto& value) {
    add(sdpb_name(info.name), value);
  });
  add("checkpointInterval", files.checkpoint_interval);
  add("noFinalCheckpoint", files.skips_final_checkpoint);
  add("writeSolution", files.solution);
  if (!job.resumed_from().empty())
    text +=
        fmt::format("\nLoading checkpoint from : \"{}\"\n", printable(job.resumed_from().string()));
  std::string heads = fmt::format("{:>14}", "time");
  for (const LogColumn& column : kLogColumns)
    heads += fmt::format(" {:<{}}", column.name, log_cell(column, 0).size());
  return fmt::format("{}\n{}\n{}\n", text, heads, std::string(heads.size(), '-'));
}

std::string sdpb_step_row(const SdpStep& step) {
  std::string row =
      fmt::format("{:<4}  {:>8}", step.iteration, static_cast<std::int64_t>(step.total_seconds));
  for (const LogColumn& column : kLogColumns) {
    const auto figure = std::ranges::find_if(
        step.figures, [&column](const auto& named) { return named.first == column.name; });
    row += " " + log_cell(column, nearest_double(figure->second));
  }
  return row + "\n";
}

std::string sdpb_verdict(const SdpResult& result) {
  return fmt::format("-----{}-----\n\n{}\n", result.terminate_reason,
                     formats::figure_lines(result.figures, ""));
}

}  // namespace infimum
