#include "infimum/device.hpp"

#include <memory>

#include "base/stopwatch.hpp"
#include "cli/arguments.hpp"
#include "cli/console.hpp"
#include "cli/signals.hpp"
#include "infimum/error.hpp"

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
      .summary = "Offer a simulated chip over TCP, or a simulated board over UDP, until Ctrl-C",
      .examples = {"infimum device serve --port 7453", "infimum device serve --board ecpix5"},
      .arguments = {option_argument({"port", "The port; 0 takes any that is free"}, options->port),
                    text_argument("--address", "HOST",
                                  "Where to listen; whoever can reach it may use the chip",
                                  options->address),
                    text_argument("--device", "SPEC", "The chip: sim or sim:fixed", options->chip),
                    text_argument("--board", "NAME",
                                  "Simulate this board's whole design, such as ecpix5",
                                  options->board),
                    option_argument(
                        {"loss", "With a board: the share of datagrams to lose, double and delay"},
                        options->loss)},
      .run = run};
}

Command device_test_command() {
  struct Request {
    DeviceTestOptions options;
    Console console;
  };
  const auto request = std::make_shared<Request>();
  const auto run = [request] {
    if (request->options.device.empty()) throw InputError("name the device to test with --device");
    const Stopwatch clock;
    const DeviceTestResult result = [&] {
      ProgressLine line(stderr, terminal_width(stderr));
      return test_device(request->options, request->console.control(line));
    }();
    print(request->console.render(device_test_summary(result, clock.seconds())));
    return has_passed(result) ? ExitCode::answered : ExitCode::unanswered;
  };
  Command command{
      .name = "device test",
      .summary = "Test the link to an accelerator, and its memories",
      .examples = {"infimum device test --device udp://192.168.1.50"},
      .arguments = {text_argument("--device", "SPEC", "The accelerator, such as udp://HOST[:PORT]",
                                  request->options.device),
                    switch_argument("--whole-memory",
                                    "Test all the memory that the chip uses, and not a sample",
                                    request->options.whole_memory)},
      .run = run};
  request->console.add_flags(command);
  return command;
}

}  // namespace infimum::cli
