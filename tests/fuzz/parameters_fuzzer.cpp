// A parameter file is refused with an InputError, or leaves alone what the command line has set.
#include "cli/arguments.hpp"
#include "cli/parameter_file.hpp"
#include "infimum/error.hpp"
#include "infimum/sdp_options.hpp"
#include "scratch_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace infimum;
  SdpOptions options;
  cli::Command command;
  cli::add_options(command, options);
  cli::ParameterFile parameters;
  parameters.attach(command, "--paramFile");
  for (const cli::Argument& argument : command.arguments) {
    if (argument.name == "--threads") argument.assign("7");
    if (argument.name == "--paramFile") argument.assign(fuzz::input_file(data, size).string());
  }
  try {
    parameters.apply();
  } catch (const InputError& error) {
    fuzz::require(!error.file().empty(), "an error names its file");
    return 0;
  }
  fuzz::require(options.threads == 7, "the command line wins");
  try {
    validate(options);
  } catch (const InputError&) {
    return 0;
  }
  fuzz::require(options.working_precision() > 0 && options.max_iterations >= 0 &&
                    options.time_limit >= 0 && options.memory_limit > 0,
                "valid options are in range");
  return 0;
}
