#pragma once

#include "mip/cuts/separators.hpp"
#include "mip/search/worker.hpp"

namespace infimum::mip {

/// Rounds of separation at the root. The worker's domain must be at level 0.
class CutLoop {
 public:
  CutLoop(Worker& worker, std::span<const Implication> implications);

  /// Adds cuts to a relaxation that is at its optimum, and leaves it unsolved. False if there are
  /// none.
  bool add_cuts();
  /// Removes the cuts that have been slack for this many rounds in a row.
  void remove_slack_cuts(int rounds);

 private:
  Worker& worker_;
  std::vector<VariableBound> variable_bounds_;
  ConflictGraph graph_;
  CutPool pool_;
  std::vector<int> ages_;  ///< Of the cuts in the relaxation.
};

}  // namespace infimum::mip
