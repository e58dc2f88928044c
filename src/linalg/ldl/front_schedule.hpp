// Who works on which front, and where its update waits for the parent.
//
// Subtrees go to the threads in batches. What is left, the trunk, is then done in order, with the
// threads sharing each large front. A parent opens when its first child is done, and takes in every
// child at once, so the updates that are alive lie along one path. They alternate between two
// stacks, and never move.
#pragma once

#include <cstdint>

#include "linalg/ldl/front_tree.hpp"

namespace infimum::linalg {

struct Subtree {
  Index first = 0;  ///< Its fronts are consecutive, up to the root.
  Index root = 0;
  std::size_t hand_over = 0;  ///< Where the root's update waits for the trunk.
};

struct FrontSchedule {
  FrontSchedule(const FrontTree& tree, int threads);

  std::vector<std::vector<Subtree>> batches;  ///< The largest first.
  std::vector<Subtree> trunk;       ///< In postorder. A single front of the trunk has `first` = -1.
  std::vector<std::size_t> update;  ///< By front: its place among its thread's stacks.
  std::vector<std::uint8_t> opens_parent;
  std::size_t subtree_stacks = 0;
  std::size_t trunk_stacks = 0;
  std::size_t hand_overs = 0;
};

}  // namespace infimum::linalg
