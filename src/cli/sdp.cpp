#include <memory>

#include "base/stopwatch.hpp"
#include "cli/arguments.hpp"
#include "cli/console.hpp"
#include "cli/sdp_flags.hpp"
#include "cli/signals.hpp"
#include "report/page/pictures.hpp"
#include "report/sdp_summary.hpp"

namespace infimum::cli {
namespace {

struct SdpRequest : SdpFlags {
  bool plans = false;
  std::optional<int> nodes;
  std::optional<int> ranks_per_node;
  Console console;
};

SdpFiles files_of(const SdpRequest& request) {
  SdpFiles files = request.files;
  files.on_warning = [&request](const std::string& text) { request.console.warn(text); };
  if (request.verbosity >= 2) {
    files.on_step = [&request](const SdpStep& step) { request.console.log(describe_step(step)); };
  }
  return files;
}

ExitCode plan(SdpRequest& request) {
  request.console.open_page({request.problem});
  const Stopwatch clock;
  const ExitOnSignal reading(request.console.render_interrupted(kPlanMethod));
  const SdpSizes sizes = read_sdp_sizes(request.problem, request.options);
  const SdpMachine machine{request.nodes.value_or(1), request.ranks_per_node.value_or(1)};
  const SdpPlan plan = plan_sdp(sizes, machine, request.options);
  return request.console.deliver(
      Status::done,
      plan_summary(sizes, request.options.working_precision(), machine, plan, clock.seconds()),
      [] { return page::Html(); });
}

ExitCode run(SdpRequest& request) {
  request.finish();
  if (request.problem.empty()) throw InputError("PROBLEM is required (see 'infimum sdp --help')");
  if (request.plans) return plan(request);
  if (request.nodes || request.ranks_per_node)
    throw InputError(
        "--nodes and --ranks-per-node go with --plan; a run has the ranks of its launcher");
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

}  // namespace

Command sdp_command() {
  const auto request = std::make_shared<SdpRequest>();
  Command command{
      .name = "sdp",
      .summary = "Solve a polynomial matrix program, with SDPB's files and parameters",
      .examples = {"infimum sdp pmp.json --precision 768 --output out",
                   "mpirun -n 8 infimum sdp pmp.nsv --paramFile params --findDualFeasible",
                   "infimum sdp pmp.nsv --precision 1024 --plan --nodes 8 --ranks-per-node 128"},
      .run = [request] { return run(*request); },
      .spans_ranks = true};
  request->add_to(command);
  command.arguments.insert(
      command.arguments.end(),
      {switch_argument("--plan", "Predict memory and time from the sizes, and do not solve",
                       request->plans),
       optional_argument({"nodes", "For --plan: the machines (default: 1)"}, request->nodes),
       optional_argument({"ranks-per-node", "For --plan: the ranks on each (default: 1)"},
                         request->ranks_per_node)});
  request->console.add_solve_flags(command);
  request->parameters.attach(command, "-p,--paramFile");
  return command;
}

}  // namespace infimum::cli
