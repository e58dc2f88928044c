#include <memory>

#include "base/stopwatch.hpp"
#include "cli/arguments.hpp"
#include "cli/console.hpp"
#include "cli/sdp_flags.hpp"
#include "cli/signals.hpp"
#include "report/page/pictures.hpp"
#include "report/spectrum_summary.hpp"

namespace infimum::cli {
namespace {

struct SpectrumRequest {
  std::string solution;
  std::string pmp_info;
  std::string output;
  SpectrumOptions options;
  Console console;
};

ExitCode run(SpectrumRequest& request) {
  join_options(request.options);
  request.console.open_page({request.solution, request.pmp_info, request.output});
  const Stopwatch clock;
  std::vector<BlockSpectrum> blocks;
  try {
    blocks = extract_spectrum(
        {.solution = request.solution,
         .pmp_info = request.pmp_info,
         .output = request.output,
         .on_warning = [&request](const std::string& text) { request.console.warn(text); }},
        request.options, &stop_token());
  } catch (const Interrupted&) {
    print(request.console.render_interrupted(kSpectrumMethod));
    return ExitCode::unanswered;
  }
  return request.console.deliver(status_of(blocks),
                                 spectrum_summary(blocks, clock.seconds(), request.output),
                                 [&] { return page::picture_of_spectrum(blocks); });
}

}  // namespace

Command sdp_spectrum_command() {
  const auto request = std::make_shared<SpectrumRequest>();
  Command command{
      .name = "sdp spectrum",
      .summary = "Find the zeros of a solved program's blocks, and their weights",
      .examples = {"infimum sdp spectrum out --threshold 1e-10 --output spectrum.json"},
      .arguments = {path_argument("SOLUTION", "The output folder of a solve", request->solution),
                    path_argument(
                        "--pmpInfo",
                        "The converted program, if the solve read one, or its pmp_info.json",
                        request->pmp_info),
                    output_argument("Write all digits as SDPB's spectrum.json", request->output)},
      .run = [request] { return run(*request); },
      .spans_ranks = true};
  add_options(command, request->options);
  request->console.add_solve_flags(command);
  return command;
}

}  // namespace infimum::cli
