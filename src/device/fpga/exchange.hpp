#pragma once

#include <deque>
#include <utility>

#include "base/monitor.hpp"
#include "device/fpga/channel.hpp"

namespace infimum::device {

/// After a stop request, the time that the chip has to end its step and hand back its point.
inline constexpr double kGraceSeconds = 0.5;

/// Requests that go out together, and their replies. It has the link to itself while it lives.
/// Every call may throw DeviceError, or Halt once the monitor has expired and the chip does not
/// answer promptly.
class Exchange {
 public:
  /// Its bytes, its time and what the board does are added to `usage`.
  Exchange(Channel& channel, const Monitor& monitor, DeviceUsage& usage);
  Exchange(const Exchange&) = delete;
  Exchange& operator=(const Exchange&) = delete;
  ~Exchange();

  /// By finish(), the reply's words are appended to `reply`; none if its status is `excuse`.
  void post(Command command, std::span<const Word> payload, std::size_t reply_words = 0,
            Words* reply = nullptr, std::uint8_t excuse = 0);
  void finish() { collect_until(0); }

 private:
  struct Posted {
    std::size_t counted_bytes;  ///< Of the request, or 0 for a poll.
    std::size_t reply_words;
    Words* reply;
    std::uint8_t excuse;
  };

  void collect_until(std::size_t pending);
  void collect(const Posted& posted);
  void receive_until(std::size_t size);

  Stopwatch clock_;
  std::lock_guard<FairMutex> lock_;
  Channel& channel_;
  const Monitor& monitor_;
  DeviceUsage& usage_;
  std::deque<Posted> posted_;
  std::string received_;
  std::optional<Stopwatch> since_expiry_;
};

}  // namespace infimum::device
