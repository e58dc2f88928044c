#include "infimum/device.hpp"

#include <memory>

#include "cli/arguments.hpp"
#include "cli/console.hpp"
#include "cli/signals.hpp"

namespace infimum::cli {

Command device_serve_command() {
  const auto options = std::make_shared<ServerOptions>();
  const auto run = [options] {
    serve_device(*options, stop_token(),
                 [](const std::string& name) { print("Listening on " + name + "\n"); });
    return ExitCode::answered;
  };
  return {
      .name = "device serve",
      .summary = "Offer the simulated accelerator over TCP, until Ctrl-C",
      .examples = {"infimum device serve --port 7453"},
      .arguments = {option_argument({"port", "The port; 0 takes any that is free"}, options->port),
                    text_argument("--address", "HOST",
                                  "Where to listen; whoever can reach it may use the chip",
                                  options->address),
                    text_argument("--device", "SPEC", "The chip: sim or sim:fixed", options->chip)},
      .run = run};
}

}  // namespace infimum::cli
