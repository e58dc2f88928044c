#include "device/fpga/channel.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "base/fork.hpp"

namespace infimum::device {
namespace {

class OpenChannels {
 public:
  std::optional<ChannelUse> find(const std::string& name, const std::shared_ptr<Channel>& kept) {
    const auto suits = [&](const std::shared_ptr<Channel>& channel) {
      return channel && channel->name == name && channel->is_usable() &&
             (channel->users == 0 || is_board(name));
    };
    const ForkGuard no_fork;
    const std::lock_guard guard(mutex_);
    if (suits(kept)) return ChannelUse(kept);
    std::erase_if(channels_, [](const auto& channel) { return channel.expired(); });
    for (const std::weak_ptr<Channel>& entry : channels_) {
      if (const auto channel = entry.lock(); suits(channel)) return ChannelUse(channel);
    }
    return std::nullopt;
  }

  /// The same board may be open under another name, or another thread may have reached it
  /// meanwhile.
  ChannelUse add(const std::shared_ptr<Channel>& fresh) {
    const ForkGuard no_fork;
    const std::lock_guard guard(mutex_);
    for (const std::weak_ptr<Channel>& entry : channels_) {
      const auto channel = entry.lock();
      if (channel && !fresh->board.empty() && channel->board == fresh->board &&
          channel->is_usable())
        return ChannelUse(channel);
    }
    channels_.push_back(fresh);
    return ChannelUse(fresh);
  }

 private:
  std::mutex mutex_;
  std::vector<std::weak_ptr<Channel>> channels_;
};

}  // namespace

Channel::Channel(std::unique_ptr<Link> own_link, std::string own_name)
    : name(std::move(own_name)),
      board(is_board(name) ? board_identity(name) : ""),
      process(getpid()),
      link(std::move(own_link)) {}

bool Channel::is_usable() const {
  return !is_broken && process == getpid();
}

void Channel::fail(std::string_view cause) {
  is_broken = true;
  throw DeviceError(fmt::format("the device {} {}", name, cause));
}

ChannelUse open_channel(const std::string& name, const std::shared_ptr<Channel>& kept) {
  static OpenChannels open;
  if (const std::optional<ChannelUse> found = open.find(name, kept)) return *found;
  const auto fresh = std::make_shared<Channel>(open_link(name), name);
  // A chip in this process is no scarce thing, so each solver has its own.
  return name.starts_with("sim") ? ChannelUse(fresh) : open.add(fresh);
}

}  // namespace infimum::device
