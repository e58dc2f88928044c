#include <memory>

#include "base/stopwatch.hpp"
#include "cli/arguments.hpp"
#include "cli/console.hpp"
#include "cli/parameter_file.hpp"
#include "cli/ranks.hpp"
#include "cli/signals.hpp"
#include "infimum/sdp_job.hpp"
#include "parallel/mpi/launched.hpp"
#include "report/page/pictures.hpp"
#include "report/sdp_summary.hpp"

namespace infimum::cli {
namespace {

constexpr std::array<std::string_view, 8> kVerbosities{"0",    "1",       "2",     "3",
                                                       "none", "regular", "debug", "trace"};

struct SdpRequest {
  std::string problem;
  SdpFiles files;
  SdpOptions options;
  std::size_t verbosity = 1;
  int ignored = 0;
  ParameterFile parameters;
  Console console;
};

SdpFiles files_of(const SdpRequest& request) {
  if (request.problem.empty()) throw InputError("PROBLEM is required (see 'infimum sdp --help')");
  SdpFiles files = request.files;
  files.problem = request.problem;
  files.on_warning = [&request](const std::string& text) { request.console.warn(text); };
  if (request.verbosity >= 2) {
    files.on_step = [&request](const SdpStep& step) { request.console.log(describe_step(step)); };
  }
  return files;
}

ExitCode run(SdpRequest& request) {
  request.parameters.apply();
  request.options.cluster = &ranks();
  request.options.threads = threads_for_rank(ranks(), request.options.threads);
  SdpFiles files = files_of(request);
  request.console.open_page({request.problem});
  const Stopwatch clock;
  std::optional<SdpJob> job;
  SdpResult result;
  SdpSetting setting{ranks().size()};
  try {
    job.emplace(std::move(files), request.options, &stop_token());
    outlast_sigterm();
    setting = {ranks().size(), clock.seconds(), job->resumed_from(), job->output()};
    ProgressLine line(stderr, terminal_width(stderr));
    result = job->solve(request.console.control(line, request.verbosity == 1));
    setting.read_seconds -= result.phase_seconds.front().second;  // The sampling.
  } catch (const Interrupted&) {
    result.terminate_reason = kSignalReason;
  }
  if (!result.trouble.empty() && leads()) print_error(result.trouble);
  const Summary summary = sdp_summary(result, setting);
  if (job) request.console.save_or_print(summary, [&] { job->save(result); });
  return request.console.deliver(result.status, summary, [&] { return page::picture_of(result); });
}

Argument folder_argument(std::string name, std::string help,
                         std::optional<std::filesystem::path>& folder) {
  return {std::move(name), "FOLDER", std::move(help),
          [&folder](const std::string& text) { folder = text; }};
}

/// Sets the three thresholds, but for those that the command line names itself.
Argument tolerance_argument(SdpRequest& request) {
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

void add_file_flags(Command& command, SdpRequest& request) {
  SdpFiles& files = request.files;
  command.arguments = {
      path_argument("PROBLEM", "A program in SDPB's .json, .xml, .m or .nsv", request.problem),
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

void add_sdpb_names(Command& command, SdpRequest& request) {
  for (Argument& argument : command.arguments) {
    if (argument.name == "--max-iterations") argument.name += ",--maxIterations";
    if (argument.name == "--time-limit") argument.name += ",--maxRuntime";
    if (argument.name != "--memory-limit") continue;
    argument.name += ",--maxSharedMemory";
    // To SDPB, 0 is no limit.
    argument.assign = [assign = argument.assign](const std::string& text) {
      if (text != "0") assign(text);
    };
  }
  command.arguments.push_back(choice_argument(
      {.name = "verbosity",
       .help = "0 hides progress; 2 prints every step",
       .choices = kVerbosities},
      request.verbosity, [&request](std::size_t choice) { request.verbosity = choice % 4; }));
  for (const char* name : {"procsPerNode", "procGranularity"}) {
    command.arguments.push_back(option_argument({name, "Accepted, and ignored"}, request.ignored));
  }
}

}  // namespace

Command sdp_command() {
  const auto request = std::make_shared<SdpRequest>();
  Command command{
      .name = "sdp",
      .summary = "Solve a polynomial matrix program, with SDPB's files and parameters",
      .examples = {"infimum sdp pmp.json --precision 768 --output out",
                   "mpirun -n 8 infimum sdp pmp.nsv --paramFile params --findDualFeasible"},
      .run = [request] { return run(*request); },
      .spans_ranks = true};
  add_file_flags(command, *request);
  add_options(command, request->options);
  command.arguments.push_back(tolerance_argument(*request));
  add_sdpb_names(command, *request);
  request->console.add_solve_flags(command);
  request->parameters.attach(command, "-p,--paramFile");
  return command;
}

}  // namespace infimum::cli
