// The FPGA accelerator, as solves use it. A device is named by "sim" (its RTL, simulated in this
// process), "sim:fixed" (the same in fixed point), "tcp://HOST:PORT" or, for a board,
// "udp://HOST[:PORT]". Several names, separated by commas, share a basis pursuit or a batch.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "infimum/control.hpp"

namespace infimum {

/// The device could not be reached, broke off, fell silent or broke the protocol.
class DeviceError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What a board and its network did. For several boards, the cycles and round trips are those of
/// the busiest.
struct BoardUsage {
  double megahertz = 0;
  /// In which the board received, loaded, ran or answered: all but its waits for the host.
  std::int64_t busy_cycles = 0;
  std::int64_t round_trips = 0;  ///< Requests that went out with none in flight, polls included.
  std::int64_t datagrams = 0;    ///< Requests, without their repeats.
  std::int64_t repeats = 0;

  BoardUsage& operator+=(const BoardUsage& more) {
    megahertz = more.megahertz;
    busy_cycles += more.busy_cycles;
    round_trips += more.round_trips;
    datagrams += more.datagrams;
    repeats += more.repeats;
    return *this;
  }
};

/// Who did what. For basis pursuit, a step is an iteration and not a pivot.
struct DeviceUsage {
  std::string name;
  std::string
      arithmetic;  ///< "float32", or such as "fixed 32.20" for 20 of 32 bits after the point.
  /// How the chip's last run ended: optimal, unbounded, infeasible, limit, aborted, overflow or
  /// stuck. "idle" if there was nothing to run.
  std::string outcome = "idle";
  std::int64_t cycles = 0;  ///< While a core ran; loading and reading do not count.
  std::int64_t steps = 0;
  std::int64_t host_steps = 0;  ///< The repairs.
  std::int64_t loads = 0;
  bool is_streamed = false;  ///< The data were in the memory banks, and not on the chip.
  /// For basis pursuit, the chip's own x against the checked one, relative to its norm.
  double error = std::numeric_limits<double>::quiet_NaN();
  std::int64_t link_bytes = 0;  ///< Both ways, but without the polls of a running chip.
  /// Spent in opening the device and waiting for it. For a simulated chip, that is the simulator's
  /// time. The rest of the solve's time is the host's own work.
  double wait_seconds = 0;
  std::int64_t restarts = 0;          ///< Runs on a tableau that an earlier solve left on the chip.
  std::int64_t overlapped_loads = 0;  ///< Those that began while another model of a batch pivoted.
  std::optional<BoardUsage> board;
};

struct ServerOptions {
  std::string chip = "sim";
  std::string address = "127.0.0.1";
  int port = 7453;  ///< 0 takes any that is free.
  /// If set, such as "ecpix5", that board's whole design is simulated behind a UDP port.
  std::string board;
  /// With a board: the share of datagrams to lose, each way. As many are doubled, and delayed.
  double loss = 0;
};

/// Offers a simulated chip over TCP, a fresh one for each connection, or one simulated board over
/// UDP, until `stop` is set.
/// `on_listening` gets the device's name. Throws InputError if it cannot listen.
void serve_device(const ServerOptions& options, const StopToken& stop,
                  const std::function<void(const std::string&)>& on_listening);

struct DeviceTestOptions {
  std::string device;
  /// Tests all the memory that the chip uses, and not only a block at each power of two.
  bool whole_memory = false;
};

struct DeviceTestResult {
  struct Part {
    std::string name;
    bool passed = false;
    std::string detail;
  };

  DeviceUsage usage;
  std::vector<Part> parts;
  bool was_interrupted = false;
};

/// Writes patterns to a device's memories, and reads them back. Throws DeviceError if the device
/// does not answer.
[[nodiscard]] DeviceTestResult test_device(const DeviceTestOptions& options,
                                           const Control& control = {});

}  // namespace infimum
