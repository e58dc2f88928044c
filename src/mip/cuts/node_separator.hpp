#pragma once

#include "mip/cuts/cut_loop.hpp"

namespace infimum::mip {

/// Cuts below the root. They get more work the more they raise bounds for it, next to branching.
class NodeSeparator {
 public:
  explicit NodeSeparator(Worker& worker) : worker_(worker), loop_(worker) {}

  /// A branching has raised a node's bound by this much.
  void note_branching(double gain) { branching_gain_ += gain; }
  /// `search_work` is what nodes and branchings have taken so far.
  [[nodiscard]] bool is_due(double search_work) const;
  /// Adds cuts to a relaxation that is at its optimum, and solves it. Nothing if there are none.
  std::optional<Status> separate();

 private:
  Worker& worker_;
  CutLoop loop_;
  int rounds_ = 0;
  double work_ = 0;
  double gain_ = 0;
  double branching_gain_ = 0;
};

}  // namespace infimum::mip
