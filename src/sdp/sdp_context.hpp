#pragma once

#include <atomic>
#include <functional>
#include <string_view>

#include "base/monitor.hpp"
#include "base/phase_seconds.hpp"
#include "sdp/numbers.hpp"

namespace infimum::sdp {

/// This rank's part of its node's memory limit. For all ranks to call.
[[nodiscard]] std::int64_t memory_for_rank(const SdpOptions& options);

/// The threads and ranks of one solve, their clock, and their agreement on when to stop.
class SdpContext {
 public:
  SdpContext(const SdpOptions& options, int precision, const Control& control);

  [[nodiscard]] const Cluster& cluster() const { return options_.ranks(); }
  [[nodiscard]] Algebra& algebra() { return algebra_; }
  [[nodiscard]] Monitor& monitor() { return monitor_; }
  [[nodiscard]] int precision() const { return algebra_.precision(); }

  /// While this is off, work goes on in spite of the stop token and the time limit.
  void allow_stopping(bool is_allowed) { may_stop_ = is_allowed; }
  /// Counts the time from now on towards `name`, which must be a literal, and reports progress.
  void enter_phase(std::string_view name);
  /// The figures that progress reports show.
  void show(const Metrics& figures);
  [[nodiscard]] PhaseSeconds phase_seconds();

  /// Runs the tasks, and then throws Halt on all ranks if one of them is stopping.
  void run(Index count, const std::function<void(Index)>& task);
  /// PᵀP over all ranks. Adds the time of each block to `seconds`. Throws Halt.
  [[nodiscard]] BigMatrix gram(std::span<const BigMatrix> p, std::span<double> seconds);

 private:
  [[nodiscard]] bool is_stopping();

  const SdpOptions& options_;
  const StopToken* stop_token_;
  Monitor monitor_;
  bool may_stop_ = false;
  std::atomic<Status> stop_{Status::done};
  Algebra algebra_;
  Progress progress_;
  double phase_start_ = 0;
  PhaseSeconds phases_;
};

}  // namespace infimum::sdp
