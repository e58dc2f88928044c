#pragma once

#include <chrono>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "device/fpga/datagram.hpp"
#include "device/fpga/simulator.hpp"
#include "infimum/device.hpp"

namespace infimum::device {

/// A chip answers any frame within a tenth of a second, and its simulation within seconds.
inline constexpr std::chrono::seconds kAnswerPatience{10};

/// The way to a chip. Failures throw DeviceError.
class Link {
 public:
  virtual ~Link() = default;

  /// Queues a frame, whose reply will have at most `reply_bytes`. receive() sends it.
  virtual void send(std::string_view frame, std::size_t reply_bytes) = 0;
  /// Whatever comes within a few hundredths of a second. Throws once the chip has owed an answer
  /// for too long.
  [[nodiscard]] virtual std::string receive() = 0;
  /// Gives a running chip a little time.
  virtual void pause() {}

  /// Of one Load or Read.
  [[nodiscard]] virtual std::size_t most_entries() const { return 448; }
  /// Null unless the link has reached a board.
  [[nodiscard]] virtual const BoardStatus* board() const { return nullptr; }
  /// What the board has done since the last call.
  [[nodiscard]] virtual BoardUsage take_usage() { return {}; }
};

[[nodiscard]] inline bool is_board(std::string_view spec) {
  return spec.starts_with("udp://");
}

/// The same for all the names of one board. It may ask a name server.
[[nodiscard]] std::string board_identity(const std::string& spec);

/// The names in a list of devices. Throws InputError if one is empty, or a board appears twice.
[[nodiscard]] std::vector<std::string> split_devices(const std::string& list);

/// Throws InputError unless `spec` names a simulated chip, or is tcp://HOST:PORT or
/// udp://HOST[:PORT].
[[nodiscard]] std::unique_ptr<Link> open_link(const std::string& spec);
[[nodiscard]] std::unique_ptr<Link> link_to(std::shared_ptr<Simulator> simulator);

}  // namespace infimum::device
