// The FPGA accelerator, as solves use it. A device is named by "sim" (its RTL, simulated in this
// process), "sim:fixed" (the same in fixed point, as it is routed) or "tcp://HOST:PORT".
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <stdexcept>
#include <string>

#include "infimum/control.hpp"

namespace infimum {

/// The device could not be reached, broke off, fell silent or broke the protocol.
class DeviceError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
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
};

struct ServerOptions {
  std::string chip = "sim";
  std::string address = "127.0.0.1";
  int port = 7453;  ///< 0 takes any that is free.
};

/// Offers a simulated chip over TCP, a fresh one for each connection, until `stop` is set.
/// `on_listening` gets the device's name. Throws InputError if it cannot listen.
void serve_device(const ServerOptions& options, const StopToken& stop,
                  const std::function<void(const std::string&)>& on_listening);

}  // namespace infimum
