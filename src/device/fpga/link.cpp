#include "device/fpga/link.hpp"

#include <fmt/core.h>

#include <charconv>
#include <set>
#include <sstream>
#include <system_error>
#include <thread>

#include "base/stopwatch.hpp"
#include "device/fpga/socket.hpp"
#include "device/fpga/udp_link.hpp"
#include "infimum/error.hpp"

namespace infimum::device {
namespace {

constexpr std::string_view kTcpScheme = "tcp://";
constexpr std::size_t kMostDevices = 256;
constexpr Milliseconds kListeningTime{50};
constexpr Milliseconds kTcpPause{2};
constexpr std::int64_t kCyclesPerLook = 64;
constexpr std::int64_t kCyclesPerPause = 4096;

class SimulatedLink final : public Link {
 public:
  explicit SimulatedLink(std::shared_ptr<Simulator> simulator) : simulator_(std::move(simulator)) {}

  void send(std::string_view frame, std::size_t /*reply_bytes*/) override {
    simulator_->send(frame);
  }
  std::string receive() override {
    const bool goes_on = simulator_->run(kCyclesPerLook);
    std::string bytes = simulator_->take_output();
    if (bytes.empty() && !goes_on) throw DeviceError("the simulated chip does not answer");
    return bytes;
  }
  void pause() override { simulator_->run(kCyclesPerPause); }

 private:
  std::shared_ptr<Simulator> simulator_;
};

class TcpLink final : public Link {
 public:
  TcpLink(std::string name, Socket socket) : name_(std::move(name)), socket_(std::move(socket)) {}

  void send(std::string_view frame, std::size_t /*reply_bytes*/) override { unsent_ += frame; }
  std::string receive() override {
    if (!unsent_.empty()) {
      since_request_ = {};
      guarded([&] { socket_.send(std::exchange(unsent_, {}), kAnswerPatience); });
    }
    std::optional<std::string> bytes;
    guarded([&] { bytes = socket_.receive(kListeningTime); });
    if (bytes == "") throw DeviceError(fmt::format("the device {} closed the connection", name_));
    if (since_request_.seconds() > kAnswerPatience.count()) {
      throw DeviceError(fmt::format("the device {} has stalled: no answer for {} seconds", name_,
                                    kAnswerPatience.count()));
    }
    return bytes.value_or("");
  }
  void pause() override { std::this_thread::sleep_for(kTcpPause); }

 private:
  template <class Action>
  void guarded(Action action) const {
    try {
      action();
    } catch (const std::system_error& error) {
      throw DeviceError(
          fmt::format("the connection to the device {} is lost: {}", name_, error.what()));
    }
  }

  std::string name_;
  Socket socket_;
  std::string unsent_;
  Stopwatch since_request_;
};

struct Endpoint {
  std::string host;
  std::string port;
};

/// Of HOST:PORT or [HOST]:PORT, where a board's port may be left out.
std::optional<Endpoint> endpoint_of(const std::string& spec) {
  if (!spec.starts_with(kTcpScheme) && !is_board(spec)) return std::nullopt;
  std::string host = spec.substr(kTcpScheme.size());
  std::uint16_t port = is_board(spec) ? kBoardPort : 0;
  if (const std::size_t colon = host.rfind(':'); colon != std::string::npos && host.back() != ']') {
    const char* end = host.data() + host.size();
    const auto [stop, error] = std::from_chars(host.data() + colon + 1, end, port);
    if (stop != end || error != std::errc()) return std::nullopt;
    host.resize(colon);
  }
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  if (host.empty() || port == 0) return std::nullopt;
  return Endpoint{host, std::to_string(port)};
}

[[noreturn]] void refuse_name(std::string_view spec) {
  throw InputError(fmt::format(
      "the device must be cpu, sim, sim:fixed, tcp://HOST:PORT or udp://HOST[:PORT], not '{}'",
      spec));
}

}  // namespace

std::string board_identity(const std::string& spec) {
  try {
    const std::optional<Endpoint> place = endpoint_of(spec);
    return place ? Socket::connect_udp(place->host, place->port).peer_address() : spec;
  } catch (const std::system_error&) {
    return spec;  // Opening it says what is wrong.
  }
}

std::vector<std::string> split_devices(const std::string& list) {
  std::vector<std::string> names;
  std::set<std::string> boards;
  std::istringstream words(list + ",");
  for (std::string name; std::getline(words >> std::ws, name, ',');) {
    name.erase(name.find_last_not_of(' ') + 1);
    const std::optional<Endpoint> endpoint = endpoint_of(name);
    if (name.empty() || (name == "cpu" && name != list)) {
      throw InputError(fmt::format(
          "a list of devices must name accelerators, separated by commas, not '{}'", list));
    }
    if (name.starts_with("sim")) {
      require_chip_name(name);
    } else if (!endpoint) {
      refuse_name(name);
    } else if (is_board(name) && name != list && !boards.insert(board_identity(name)).second) {
      throw InputError(fmt::format("the list of devices names the board {} twice", name));
    }
    names.push_back(name);
  }
  if (names.size() > kMostDevices)
    throw InputError(fmt::format("a list may name at most {} devices", kMostDevices));
  return names;
}

std::unique_ptr<Link> open_link(const std::string& spec) {
  if (spec.starts_with("sim")) return link_to(make_simulator(spec));
  const std::optional<Endpoint> place = endpoint_of(spec);
  if (!place) refuse_name(spec);
  try {
    if (is_board(spec))
      return std::make_unique<UdpLink>(spec, Socket::connect_udp(place->host, place->port));
    return std::make_unique<TcpLink>(spec,
                                     Socket::connect(place->host, place->port, kAnswerPatience));
  } catch (const std::system_error& error) {
    throw DeviceError(fmt::format("cannot connect to the device {}: {}", spec, error.what()));
  }
}

std::unique_ptr<Link> link_to(std::shared_ptr<Simulator> simulator) {
  return std::make_unique<SimulatedLink>(std::move(simulator));
}

}  // namespace infimum::device
