#include "device/fpga/turn.hpp"

namespace infimum::device {

Turn::Turn(Channel& channel, const Monitor& monitor, DeviceUsage& usage, bool fits_page)
    : channel_(channel),
      monitor_(monitor),
      usage_(usage),
      loading_(channel.loading, std::defer_lock),
      running_(channel.running, std::defer_lock),
      fits_page_(fits_page) {
  wait_for(loading_);
  overlaps_ = !running_.try_lock() && fits_page && channel.leaves_spare_page;
  if (!overlaps_) wait_for(running_);
}

std::uint64_t Turn::take_core() {
  static std::atomic<std::uint64_t> last_contents = 0;
  wait_for(running_);
  channel_.leaves_spare_page = fits_page_;
  return channel_.contents = ++last_contents;
}

void Turn::admit_next() {
  if (fits_page_ && loading_) loading_.unlock();
}

void Turn::wait_for(std::unique_lock<std::timed_mutex>& lock) {
  constexpr std::chrono::milliseconds kLook{20};
  const Stopwatch clock;
  while (!lock && !lock.try_lock_for(kLook)) monitor_.halt_if_expired();
  usage_.wait_seconds += clock.seconds();
}

}  // namespace infimum::device
