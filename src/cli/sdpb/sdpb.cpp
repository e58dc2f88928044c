#include <csignal>

#include "cli/sdpb/front.hpp"
#include "report/sdpb_log.hpp"

namespace infimum::cli {
namespace {

ExitCode solve(SdpFlags& flags) {
  flags.finish();
  require_flag(!flags.problem.empty(), "--sdpDir");
  const auto log = [&flags](const std::string& text) {
    if (flags.verbosity > 0) print(text);
  };
  SdpFiles& files = flags.files;
  files.follows_sdpb = true;
  files.on_warning = warnings_at(1);
  files.on_step = [&log](const SdpStep& step) { log(sdpb_step_row(step)); };
  std::optional<SdpJob> job;
  try {
    job.emplace(files, flags.options, &stop_token());
  } catch (const Interrupted&) {
    return ExitCode::terminated;
  }
  log(sdpb_heading(kSdpbVersion, files, flags.options, *job));
  const SdpResult result = job->solve({.stop = &stop_token()});
  job->save(result);
  if (!result.trouble.empty()) throw InputError(result.terminate_reason + ": " + result.trouble);
  log(sdpb_verdict(result));
  return result.status == Status::interrupted ? ExitCode::terminated : ExitCode::answered;
}

}  // namespace
}  // namespace infimum::cli

int main(int argc, char** argv) {
  using namespace infimum::cli;
  install_signal_handlers();
  outlast_sigterm();
  std::signal(SIGINT, SIG_DFL);
  SdpFlags flags;
  Command command{.name = "sdpb",
                  .summary = "Solve a program that pmp2sdp has converted",
                  .examples = {"mpirun -n 4 sdpb --precision=768 -s sdp -o out"},
                  .run = [&flags] { return solve(flags); }};
  flags.add_to(command);
  flags.parameters.attach(command, "-p,--paramFile");
  return run_front(command, argc, argv);
}
