#pragma once

#include <string>
#include <vector>

#include "base/phase_seconds.hpp"
#include "infimum/control.hpp"
#include "report/page/charts.hpp"

namespace infimum::page {

/// The progress events of a run, thinned to a bounded number.
class Trace {
 public:
  void add(const Progress& progress);

  /// `dual_name` says what the run reports as its dual infeasibility.
  [[nodiscard]] Html convergence(const std::string& dual_name) const;
  /// The time up to each event counts towards that event's phase.
  [[nodiscard]] const PhaseSeconds& phase_seconds() const { return phases_; }
  /// Of the last event, as lines of a summary.
  [[nodiscard]] std::vector<std::pair<std::string, std::string>> lines() const;

 private:
  std::vector<Progress> kept_;  ///< Without their phases.
  std::int64_t events_ = 0;
  std::int64_t stride_ = 1;
  Progress last_;
  std::string last_phase_;
  PhaseSeconds phases_;
};

}  // namespace infimum::page
