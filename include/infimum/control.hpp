// Watching and stopping a running solve.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <string_view>

namespace infimum {

/// Asks a solve to stop. Safe to set from another thread or from a signal handler.
class StopToken {
 public:
  void request_stop() noexcept { stopped_.store(true, std::memory_order_relaxed); }
  void reset() noexcept { stopped_.store(false, std::memory_order_relaxed); }
  [[nodiscard]] bool stop_requested() const noexcept {
    return stopped_.load(std::memory_order_relaxed);
  }

 private:
  std::atomic<bool> stopped_{false};
};

/// A snapshot of a running solve. A figure that the phase does not know is NaN.
struct Progress {
  static constexpr double kUnknown = std::numeric_limits<double>::quiet_NaN();

  std::string_view phase;  ///< Valid during the callback only.
  double objective = kUnknown;
  double primal_infeasibility = kUnknown;
  double dual_infeasibility = kUnknown;
  std::int64_t iterations = 0;
  double seconds = 0;
  double gap = kUnknown;
  /// In branch and cut, where `objective` is that of the best solution.
  double bound = kUnknown;
  std::int64_t nodes = 0;
};

/// A solution of a model with integer columns that is better than all before it.
struct NewIncumbent {
  std::span<const double> x;  ///< Valid during the callback only.
  double objective;
  double bound;
  double seconds;
};

struct Control {
  const StopToken* stop = nullptr;
  /// Called on the solving thread, at most once in `progress_interval` seconds.
  std::function<void(const Progress&)> on_progress;
  double progress_interval = 0.1;
  /// Shortens the interval to this share of the time so far, so that short solves have events too.
  double progress_share = std::numeric_limits<double>::infinity();
  /// Called on the solving thread.
  std::function<void(const NewIncumbent&)> on_incumbent;
};

}  // namespace infimum
