#pragma once

#include "base/monitor.hpp"
#include "device/fpga/channel.hpp"

namespace infimum::device {

/// A solve's right to a chip that others may share: first to load, and then to run and read. If
/// both problems fit a page, one loads while the other runs. Waiting throws Halt at a limit.
class Turn {
 public:
  /// Its waits are added to `usage`.
  Turn(Channel& channel, const Monitor& monitor, DeviceUsage& usage, bool fits_page);

  /// The loads must go to the spare page, and the run must swap the pages.
  [[nodiscard]] bool overlaps() const { return overlaps_; }
  /// Whether the chip still has what the turn that returned `contents` left there.
  [[nodiscard]] bool finds(std::uint64_t contents) const { return channel_.contents == contents; }
  /// Waits for the run before to end. From then on the chip has this turn's problem, whose name it
  /// returns.
  std::uint64_t take_core();
  /// Lets the next solve load, if there is a page for it. Call it once the run has started.
  void admit_next();

 private:
  void wait_for(std::unique_lock<std::timed_mutex>& lock);

  Channel& channel_;
  const Monitor& monitor_;
  DeviceUsage& usage_;
  std::unique_lock<std::timed_mutex> loading_;
  std::unique_lock<std::timed_mutex> running_;
  bool fits_page_;
  bool overlaps_ = false;
};

}  // namespace infimum::device
