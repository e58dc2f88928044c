#include "infimum/spectrum.hpp"

#include <fmt/core.h>

#include "cli/sdpb/front.hpp"

namespace infimum::cli {
namespace {

struct SpectrumFlags {
  std::string pmp_info;
  std::string solution;
  std::string c_minus_by;
  std::string output;
  std::string threshold;
  std::optional<int> precision;
  SpectrumOptions options;
  std::size_t verbosity = 1;
};

ExitCode extract(SpectrumFlags& flags) {
  require_flag(flags.precision.has_value(), "--precision");
  require_flag(!flags.pmp_info.empty(), "--pmpInfo");
  require_flag(!flags.threshold.empty(), "--threshold");
  require_flag(!flags.output.empty(), "--output");
  flags.options.precision = *flags.precision;
  flags.options.threshold = flags.threshold;
  join_options(flags.options);
  const auto blocks = extract_spectrum(
      {flags.solution, flags.pmp_info, flags.c_minus_by, flags.output, warnings_at(1)},
      flags.options, &stop_token());
  if (flags.verbosity > 0)
    print(fmt::format("Processed {} blocks, output: {}\n", blocks.size(), flags.output));
  return ExitCode::answered;
}

Argument obsolete_argument(const char* name) {
  return {name, "TEXT", "Accepted, and ignored",
          [name](const std::string&) { Console().warn(fmt::format("{} is ignored", name)); }};
}

}  // namespace
}  // namespace infimum::cli

int main(int argc, char** argv) {
  using namespace infimum::cli;
  install_signal_handlers();
  SpectrumFlags flags;
  Command command{
      .name = "spectrum",
      .summary = "Find the zeros of a solved program's blocks, and their weights",
      .examples = {"spectrum --precision=768 --pmpInfo=sdp/pmp_info.json --solution=out "
                   "--threshold=1e-10 --output=spectrum.json"},
      .arguments = {optional_argument({"precision", "Bits of each number"}, flags.precision),
                    path_argument("-i,--pmpInfo", "The pmp_info.json of pmp2sdp", flags.pmp_info),
                    path_argument("--solution", "The output folder of sdpb", flags.solution),
                    path_argument("--cMinusBy", "c - By, if it is not the solution's",
                                  flags.c_minus_by),
                    output_argument("For the spectrum, as JSON", flags.output),
                    {"--threshold", "NUMBER", "A zero is this far below its surroundings",
                     [&flags](const std::string& text) { flags.threshold = text; }},
                    text_argument("-m,--maxZero", "NUMBER", "The largest zero; 0 sets no limit",
                                  flags.options.max_zero),
                    {"--lambda", "BOOL", "Whether to compute the weights (default: true)",
                     [&flags](const std::string& text) {
                       flags.options.lambda = parse_switch(text);
                     }},
                    verbosity_argument("0 prints nothing", flags.verbosity),
                    obsolete_argument("--meshThreshold"),
                    obsolete_argument("--format")},
      .run = [&flags] { return extract(flags); }};
  add_options(command, flags.options, "threads");
  allow_bare(command,
             {"--precision", "--pmpInfo", "--solution", "--output", "--threshold", "--maxZero"});
  return run_front(command, argc, argv);
}
