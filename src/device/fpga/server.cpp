// The servers only carry bytes. The RTL decodes them.
#include <fmt/core.h>

#include <future>
#include <list>
#include <system_error>

#include "base/stopwatch.hpp"
#include "device/board/board_server.hpp"
#include "device/fpga/simulator.hpp"
#include "device/fpga/socket.hpp"
#include "infimum/device.hpp"
#include "infimum/error.hpp"

namespace infimum {
namespace device {
namespace {

/// Further connections wait in the listening queue.
constexpr std::size_t kMostConnections = 32;
constexpr Milliseconds kServerNap{50};
constexpr Milliseconds kSendPatience{10'000};
/// After this much silence, a frame that has begun counts as cut off.
constexpr double kCutOffSeconds = 3;
constexpr double kIdleSeconds = 600;
constexpr double kMostLoss = 0.5;
constexpr std::int64_t kCyclesPerTurn = 512;
/// Enough to answer the frames in one piece of input, even while a core runs.
constexpr std::int64_t kFarewellTurns = 64;

void carry_bytes(const Socket& socket, Simulator& chip, const StopToken& stop) {
  Stopwatch silence;
  bool may_be_in_frame = false;
  bool is_running = false;
  while (!stop.stop_requested() && silence.seconds() < kIdleSeconds) {
    // Input is taken only as fast as the chip reads it.
    const auto bytes =
        chip.has_input() ? std::nullopt : socket.receive(is_running ? Milliseconds(0) : kServerNap);
    if (bytes == "") break;
    if (bytes) {
      chip.send(*bytes);
      may_be_in_frame = true;
    }
    if (chip.has_input()) silence = {};
    if (may_be_in_frame && silence.seconds() > kCutOffSeconds) {
      chip.end_input();
      may_be_in_frame = false;
    }
    is_running = chip.run(kCyclesPerTurn);
    socket.send(chip.take_output(), kSendPatience);
  }
  chip.end_input();
  chip.run(kFarewellTurns * kCyclesPerTurn);
  socket.send(chip.take_output(), kSendPatience);
}

Socket listen_as_asked(const ServerOptions& options) {
  if (options.port < 0 || options.port > UINT16_MAX) {
    throw InputError(fmt::format("the port is {}, but must lie between 0 and 65535", options.port));
  }
  try {
    return options.board.empty() ? Socket::listen(options.address, options.port)
                                 : Socket::bind_udp(options.address, options.port);
  } catch (const std::system_error& error) {
    throw InputError(fmt::format("cannot listen on {} at port {}: {}", options.address,
                                 options.port, error.what()));
  }
}

std::string name_of(const ServerOptions& options, const Socket& socket) {
  const bool is_ipv6 = options.address.find(':') != std::string::npos;
  return fmt::format("{}://{}:{}", options.board.empty() ? "tcp" : "udp",
                     is_ipv6 ? "[" + options.address + "]" : options.address, socket.port());
}

}  // namespace
}  // namespace device

void serve_device(const ServerOptions& options, const StopToken& stop,
                  const std::function<void(const std::string&)>& on_listening) {
  using namespace device;
  if (!(options.loss >= 0 && options.loss <= kMostLoss))
    throw InputError(
        fmt::format("the loss is {}, but must lie between 0 and {}", options.loss, kMostLoss));
  if (options.loss > 0 && options.board.empty()) throw InputError("a loss needs a board");
  if (!options.board.empty()) {
    if (options.chip != ServerOptions{}.chip)
      throw InputError("a board has a chip of its own, so name either the board or the device");
    const Socket socket = listen_as_asked(options);
    if (const auto board = make_board_simulator(options.board, stop))
      serve_board(socket, *board, options.loss, stop,
                  [&] { on_listening(name_of(options, socket)); });
    return;
  }
  static_cast<void>(make_simulator(options.chip));  // A bad name fails before anyone connects.
  const Socket listener = listen_as_asked(options);
  on_listening(name_of(options, listener));

  // A connection's failure stays in its future, and ends that connection alone.
  std::list<std::future<void>> connections;
  while (!stop.stop_requested()) {
    connections.remove_if([](const auto& done) {
      return done.wait_for(Milliseconds(0)) == std::future_status::ready;
    });
    if (connections.size() == kMostConnections) {
      connections.front().wait_for(kServerNap);
    } else if (std::optional<Socket> socket = listener.accept(kServerNap)) {
      const auto serve = [&](Socket own) {
        carry_bytes(Socket(std::move(own)), *make_simulator(options.chip), stop);
      };
      connections.push_back(std::async(std::launch::async, serve, std::move(*socket)));
    }
  }
}

}  // namespace infimum
