#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "device/fpga/simulator.hpp"

namespace infimum::device {

/// The way to a chip. Failures throw DeviceError.
class Link {
 public:
  virtual ~Link() = default;

  virtual void send(std::string_view bytes) = 0;
  /// Whatever comes within a few hundredths of a second. Throws once the chip has owed an answer
  /// for too long.
  [[nodiscard]] virtual std::string receive() = 0;
  /// Gives a running chip a little time.
  virtual void pause() = 0;

  double opening_seconds = 0;  ///< What open_link took.
};

/// Throws InputError unless `spec` names a simulated chip or is tcp://HOST:PORT.
[[nodiscard]] std::unique_ptr<Link> open_link(const std::string& spec);
[[nodiscard]] std::unique_ptr<Link> link_to(std::shared_ptr<Simulator> simulator);

}  // namespace infimum::device
