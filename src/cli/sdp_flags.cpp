#include "cli/sdp_flags.hpp"

#include <charconv>

#include "base/size_text.hpp"
#include "cli/arguments.hpp"
#include "formats/io/text.hpp"

namespace infimum::cli {
namespace {

constexpr std::array<std::string_view, 8> kVerbosities{"0",    "1",       "2",     "3",
                                                       "none", "regular", "debug", "trace"};

Argument folder_argument(std::string name, std::string help,
                         std::optional<std::filesystem::path>& folder) {
  return {std::move(name), "FOLDER", std::move(help),
          [&folder](const std::string& text) { folder = text; }};
}

/// Sets the three thresholds, but for those that the command line names itself.
Argument tolerance_argument(SdpFlags& request) {
  const auto assign = [&request](const std::string& text) {
    SdpOptions::describe(request.options, [&]<class Value>(const OptionInfo& info, Value& value) {
      if constexpr (std::is_same_v<Value, std::string>) {
        if (!info.name.ends_with("Threshold") || request.parameters.is_given(info.name)) return;
        value = text;
        if (request.parameters.is_given("tolerance")) request.parameters.override(info.name);
      }
    });
  };
  return {"--tolerance", "NUMBER", "All three thresholds at once", assign};
}

void add_file_flags(Command& command, SdpFlags& request) {
  SdpFiles& files = request.files;
  command.arguments = {
      path_argument("PROBLEM", "A program in SDPB's .json, .xml, .m or .nsv, or from pmp2sdp",
                    request.problem),
      path_argument("-s,--sdpDir", "PROBLEM, under SDPB's name", request.problem),
      folder_argument("-o,--output,--outDir", "For SDPB's output files (default: PROBLEM_out)",
                      files.output),
      text_argument("--writeSolution", "LIST", "Any of x, y, z, X and Y", files.solution),
      folder_argument("-c,--checkpointDir", "For checkpoints; empty for none (default: PROBLEM.ck)",
                      files.checkpoints),
      folder_argument("-i,--initialCheckpointDir", "Start from here (default: --checkpointDir)",
                      files.initial_checkpoint),
      option_argument({"checkpointInterval", "Seconds between checkpoints"},
                      files.checkpoint_interval),
      switch_argument("--noFinalCheckpoint", "Save no checkpoint at the end, except on a signal",
                      files.skips_final_checkpoint)};
  command.arguments.front().is_optional = true;
}

/// In any unit.
bool is_zero_size(std::string_view text) {
  double size = 1;
  const char* unit = std::from_chars(text.data(), text.data() + text.size(), size).ptr;
  return size == 0 && parse_size("1" + std::string(unit, text.data() + text.size()));
}

}  // namespace

Argument verbosity_argument(std::string_view help, std::size_t& verbosity) {
  Argument argument =
      choice_argument({.name = "verbosity", .help = help, .choices = kVerbosities}, verbosity,
                      [&verbosity](std::size_t choice) { verbosity = choice % 4; });
  argument.assign = [assign = argument.assign](std::string text) {
    std::ranges::transform(text, text.begin(), formats::to_lower);
    assign(text);
  };
  return argument;
}

void add_sdpb_memory_flags(Command& command) {
  Argument& limit = *std::ranges::find(command.arguments, "--memory-limit", &Argument::name);
  limit.name += ",--maxSharedMemory";
  // To SDPB, 0 is no limit.
  limit.assign = [assign = limit.assign](const std::string& text) {
    if (!is_zero_size(text)) assign(text);
  };
  static int ignored = 0;
  for (const char* name : {"procsPerNode", "procGranularity"})
    command.arguments.push_back(option_argument({name, "Accepted, and ignored"}, ignored));
}

void SdpFlags::add_to(Command& command) {
  add_file_flags(command, *this);
  add_options(command, options);
  for (Argument& argument : command.arguments) {
    if (argument.name == "--max-iterations") argument.name += ",--maxIterations";
    if (argument.name == "--time-limit") argument.name += ",--maxRuntime";
  }
  command.arguments.push_back(tolerance_argument(*this));
  command.arguments.push_back(verbosity_argument("0 hides progress; 2 prints more", verbosity));
  add_sdpb_memory_flags(command);
}

void SdpFlags::finish() {
  parameters.apply();
  join_options(options);
  files.problem = problem;
}

}  // namespace infimum::cli
