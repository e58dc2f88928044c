// A link and all that is known of the chip behind it. It may outlast a solve, and serve several.
#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>

#include "device/fpga/link.hpp"
#include "device/fpga/number_format.hpp"

namespace infimum::device {

/// What a chip says of itself.
struct ChipShape {
  NumberFormat format;
  std::size_t lanes = 0;
  std::size_t actors = 0;
  std::size_t banks = 0;
  std::size_t tile_words = 0;  ///< In each actor.
  std::size_t bank_words = 0;
  std::size_t slots = 0;  ///< Rows of an actor.
  std::size_t words = 0;  ///< Of a row.
  bool has_extensions = false;

  [[nodiscard]] std::size_t most_columns() const { return words * lanes; }
};

/// First come, first served, so that a thread that polls cannot keep another out.
class FairMutex {
 public:
  void lock() {
    std::unique_lock guard(mutex_);
    turn_.wait(guard, [this, ticket = tickets_++] { return ticket == served_; });
  }
  void unlock() {
    const std::lock_guard guard(mutex_);
    ++served_;
    turn_.notify_all();
  }

 private:
  std::mutex mutex_;
  std::condition_variable turn_;
  std::uint64_t tickets_ = 0;
  std::uint64_t served_ = 0;
};

struct Channel {
  Channel(std::unique_ptr<Link> own_link, std::string own_name);

  /// False once an exchange has broken off, and in a forked child.
  [[nodiscard]] bool is_usable() const;
  /// Throws DeviceError.
  [[noreturn]] void fail(std::string_view cause);

  const std::string name;
  const std::string board;  ///< Its identity, or empty.
  const int process;
  std::atomic<bool> is_broken = false;
  std::atomic<int> users = 0;

  FairMutex link_mutex;
  const std::unique_ptr<Link> link;
  std::exception_ptr link_failure;
  std::atomic<bool> is_identified = false;
  ChipShape shape;

  // A solve takes `loading` to load, and then `running` to run and read. See Turn.
  std::timed_mutex loading;
  std::timed_mutex running;
  bool leaves_spare_page = false;
  std::uint64_t contents = 0;  ///< Names what was last loaded, uniquely within the process.
};

/// Counts as one of a channel's users for as long as it lives.
class ChannelUse {
 public:
  explicit ChannelUse(std::shared_ptr<Channel> channel) : channel_(std::move(channel)) {
    ++channel_->users;
  }
  ChannelUse(const ChannelUse& other) : ChannelUse(other.channel_) {}
  ChannelUse& operator=(const ChannelUse&) = delete;
  ~ChannelUse() { --channel_->users; }

  [[nodiscard]] const std::shared_ptr<Channel>& shared() const { return channel_; }

 private:
  std::shared_ptr<Channel> channel_;
};

/// A channel to one device. It is `kept` if that still suits. Failing that, a connection that this
/// process has open and idle is used again, and a board, which takes one host at a time, is shared.
[[nodiscard]] ChannelUse open_channel(const std::string& name,
                                      const std::shared_ptr<Channel>& kept = nullptr);

}  // namespace infimum::device
