#include "device/fpga/link.hpp"

#include <fmt/core.h>

#include <charconv>
#include <system_error>
#include <thread>

#include "base/stopwatch.hpp"
#include "device/fpga/socket.hpp"
#include "infimum/device.hpp"
#include "infimum/error.hpp"

namespace infimum::device {
namespace {

constexpr std::string_view kTcpScheme = "tcp://";
/// A chip answers any frame within microseconds, and its simulation within milliseconds.
constexpr std::chrono::seconds kAnswerPatience{10};
constexpr Milliseconds kListeningTime{50};
constexpr Milliseconds kTcpPause{2};
constexpr std::int64_t kCyclesPerLook = 64;
constexpr std::int64_t kCyclesPerPause = 4096;

class SimulatedLink final : public Link {
 public:
  explicit SimulatedLink(std::shared_ptr<Simulator> simulator) : simulator_(std::move(simulator)) {}

  void send(std::string_view bytes) override { simulator_->send(bytes); }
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

  void send(std::string_view bytes) override {
    since_request_ = {};
    guarded([&] { socket_.send(bytes, kAnswerPatience); });
  }
  std::string receive() override {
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
  Stopwatch since_request_;
};

std::unique_ptr<Link> link_named(const std::string& spec) {
  if (spec.starts_with("sim")) return link_to(make_simulator(spec));
  const std::size_t colon = spec.rfind(':');
  std::uint16_t port = 0;
  const char* end = spec.data() + spec.size();
  if (!spec.starts_with(kTcpScheme) || colon <= kTcpScheme.size() ||
      std::from_chars(spec.data() + colon + 1, end, port).ptr != end || port == 0) {
    throw InputError(
        fmt::format("the device must be cpu, sim, sim:fixed or tcp://HOST:PORT, not '{}'", spec));
  }
  std::string host = spec.substr(kTcpScheme.size(), colon - kTcpScheme.size());
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  try {
    return std::make_unique<TcpLink>(spec,
                                     Socket::connect(host, std::to_string(port), kAnswerPatience));
  } catch (const std::system_error& error) {
    throw DeviceError(fmt::format("cannot connect to the device {}: {}", spec, error.what()));
  }
}

}  // namespace

std::unique_ptr<Link> open_link(const std::string& spec) {
  const Stopwatch clock;
  std::unique_ptr<Link> link = link_named(spec);
  link->opening_seconds = clock.seconds();
  return link;
}

std::unique_ptr<Link> link_to(std::shared_ptr<Simulator> simulator) {
  return std::make_unique<SimulatedLink>(std::move(simulator));
}

}  // namespace infimum::device
