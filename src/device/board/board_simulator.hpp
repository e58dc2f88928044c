#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "infimum/control.hpp"

namespace infimum::device {

struct BoardAddress {
  std::uint64_t mac = 0;
  std::uint32_t ip = 0;
  std::uint16_t port = 0;
};

/// A board's whole design, clock cycle by clock cycle, with models of its two PHYs and its DDR3
/// chip. It throws std::logic_error if the design breaks a rule of that chip.
class BoardSimulator {
 public:
  /// For tests.
  enum class Defect { none, dead_byte_lane, stuck_row_line };

  virtual ~BoardSimulator() = default;

  [[nodiscard]] virtual BoardAddress address() const = 0;
  /// Queues an Ethernet frame as it is on the wire, from its preamble to its check sequence.
  virtual void send(std::string frame) = 0;
  [[nodiscard]] virtual std::size_t queued_frames() const = 0;
  /// Runs for this many cycles of the system's clock. False if the board came to rest first; its
  /// clocks then stand still until the next frame.
  virtual bool run(std::int64_t cycles) = 0;
  [[nodiscard]] virtual std::vector<std::string> take_frames() = 0;

  virtual void suffer(Defect defect) = 0;
};

/// Builds the board's module first if it is missing. Null if `stop` ended that. Throws InputError.
[[nodiscard]] std::unique_ptr<BoardSimulator> make_board_simulator(const std::string& name,
                                                                   const StopToken& stop);

}  // namespace infimum::device

/// The entry of each board's module. The caller owns the result.
extern "C" [[gnu::visibility("default")]] infimum::device::BoardSimulator* infimum_make_board();
