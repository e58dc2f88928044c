#include <fmt/format.h>

#include "base/stopwatch.hpp"
#include "cli/sdpb/front.hpp"
#include "infimum/sampled_files.hpp"

namespace infimum::cli {
namespace {

constexpr std::array<std::string_view, 2> kBlockFormats{"bin", "json"};

struct ConversionRequest {
  std::string input;
  std::string output;
  std::optional<int> precision;
  ConversionFiles files;
  SdpOptions options;
  std::size_t verbosity = 1;
};

ExitCode convert(ConversionRequest& request) {
  require_flag(request.precision.has_value(), "--precision");
  require_flag(!request.input.empty(), "--input");
  require_flag(!request.output.empty(), "--output");
  request.options.precision = *request.precision;
  join_options(request.options);
  request.files.problem = request.input;
  request.files.output = request.output;
  request.files.on_warning = warnings_at(request.verbosity);
  const Stopwatch clock;
  const Index blocks = convert_pmp(request.files, request.options, &stop_token());
  if (request.verbosity > 0) {
    print(fmt::format("Processed {} SDP blocks in {:.3f} seconds, output: {}\n", blocks,
                      clock.seconds(), request.output));
  }
  return ExitCode::answered;
}

Argument with_letter(char letter, Argument argument) {
  argument.name = fmt::format("-{},{}", letter, argument.name);
  return argument;
}

}  // namespace
}  // namespace infimum::cli

int main(int argc, char** argv) {
  using namespace infimum::cli;
  install_signal_handlers();
  ConversionRequest request;
  request.files.command = fmt::to_string(fmt::join(argv, argv + argc, " "));
  Command command{
      .name = "pmp2sdp",
      .summary = "Sample a polynomial matrix program, for sdpb",
      .examples = {"pmp2sdp --precision=768 --input=pmp.json --output=sdp"},
      .arguments = {with_letter('p', optional_argument({"precision", "Bits of each number"},
                                                       request.precision)),
                    path_argument("-i,--input", "In .json, .xml, .m or .nsv", request.input),
                    output_argument("The folder or archive to write", request.output),
                    with_letter('f', choice_argument({.name = "outputFormat",
                                                      .help = "Either way, the blocks are JSON",
                                                      .choices = kBlockFormats},
                                                     0, [](std::size_t) {})),
                    switch_argument("-z,--zip", "Write a zip archive", request.files.is_zip),
                    with_letter('v', verbosity_argument("0 prints nothing", request.verbosity))},
      .run = [&request] { return convert(request); }};
  add_options(command, request.options, "maxNumPoles");
  command.arguments.back() = with_letter('n', command.arguments.back());
  add_options(command, request.options, "threads");
  allow_bare(command, {"--precision", "--input", "--output"});
  return run_front(command, argc, argv);
}
