#pragma once

#include <deque>

#include "sdp/solver/iteration.hpp"

namespace infimum::sdp {

/// Decides when a given starting point is worth less than a cold start.
///
/// From X = Y = ΩI the errors start near Ω and μ at Ω², and the errors fall faster. A point whose
/// errors exceed μ / Ω is off that path, as another program's optimum is, and may jam against the
/// boundary. A point on the path is kept however slow it is, as a cold start would return to it.
class HotStart {
 public:
  HotStart(const SdpOptions& options, const TerminationCriteria& criteria, int precision);

  /// Takes each step, with the figures of the point that it left.
  void record(const Metrics& before, const StepReport& report);

  /// True if the point is off the path, or if no step could be taken from it.
  [[nodiscard]] bool is_suspect() const { return is_suspect_; }
  /// True if it is suspect, and the last steps together were shorter than one good step.
  [[nodiscard]] bool has_stalled() const;

 private:
  const TerminationCriteria& criteria_;
  Real scale_;  ///< Ω.
  bool is_suspect_ = true;
  std::deque<double> lengths_;
};

}  // namespace infimum::sdp
