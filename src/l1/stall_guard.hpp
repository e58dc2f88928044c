#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

namespace infimum::l1 {

/// Notices that an error has stopped falling: for `patience` steps, and for as long as it fell.
class StallGuard {
 public:
  explicit StallGuard(std::int64_t patience) : patience_(patience) {}

  [[nodiscard]] bool has_stalled(double error) {
    ++steps_;
    if (error < kProgress * least_) {
      least_ = error;
      last_progress_ = steps_;
    }
    return steps_ - last_progress_ > std::max(patience_, last_progress_);
  }

 private:
  static constexpr double kProgress = 0.9;
  std::int64_t patience_;
  std::int64_t steps_ = 0;
  std::int64_t last_progress_ = 0;
  double least_ = std::numeric_limits<double>::infinity();
};

}  // namespace infimum::l1
