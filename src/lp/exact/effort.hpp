#pragma once

#include <cstdint>
#include <limits>

#include "base/monitor.hpp"

namespace infimum::lp::exact {

/// Counts work, in operations on machine words, and polls the monitor as it mounts.
class Effort {
 public:
  static constexpr std::int64_t kUnlimited = std::numeric_limits<std::int64_t>::max();
  /// What a call on a big number costs apart from its length.
  static constexpr std::int64_t kCall = 16;

  explicit Effort(const Monitor& monitor, std::int64_t most = kUnlimited)
      : monitor_(monitor), most_(most) {}

  [[nodiscard]] std::int64_t spent() const { return spent_; }
  /// Throws Halt at a limit of the monitor, and with `numerical_trouble` when the work is used up.
  void spend(std::int64_t work) {
    spent_ += work;
    if (spent_ < next_poll_) return;
    next_poll_ = spent_ + kPollInterval;
    if (spent_ > most_) throw Halt{Status::numerical_trouble};
    monitor_.halt_if_expired();
  }

 private:
  static constexpr std::int64_t kPollInterval = 1 << 18;

  const Monitor& monitor_;
  std::int64_t most_;
  std::int64_t spent_ = 0;
  std::int64_t next_poll_ = kPollInterval;
};

}  // namespace infimum::lp::exact
