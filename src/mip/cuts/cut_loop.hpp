#pragma once

#include "mip/cuts/separators.hpp"
#include "mip/search/worker.hpp"

namespace infimum::mip {

/// Rounds of separation. It must be made for a worker at level 0 that has implications.
class CutLoop {
 public:
  explicit CutLoop(Worker& worker);

  /// For a relaxation at its optimum. They rest on the global bounds, and so hold at every node.
  [[nodiscard]] std::vector<Inequality> find_cuts(double effort);
  /// Adds them at the root, and leaves it unsolved. False if there are none.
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
