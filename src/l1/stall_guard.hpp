#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

namespace infimum::l1 {

/// Notices that an error has stopped falling: for `patience` steps, and for as long as it fell.
class StallGuard {
 public:
  /// A fall counts once the error is below `progress` times the last that counted.
  explicit StallGuard(std::int64_t patience, double progress = 0.9,
                      std::int64_t most_steps = std::numeric_limits<std::int64_t>::max())
      : patience_(patience), progress_(progress), most_steps_(most_steps) {}

  [[nodiscard]] bool has_stalled(double error) {
    ++steps_;
    if (error < progress_ * least_) {
      least_ = error;
      last_progress_ = steps_;
    }
    return steps_ >= most_steps_ || steps_ - last_progress_ > std::max(patience_, last_progress_);
  }

 private:
  std::int64_t patience_;
  double progress_;
  std::int64_t most_steps_;
  std::int64_t steps_ = 0;
  std::int64_t last_progress_ = 0;
  double least_ = std::numeric_limits<double>::infinity();
};

}  // namespace infimum::l1
