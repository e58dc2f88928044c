// Which rank should hold which rows of a matrix that comes in blocks.
#pragma once

#include <span>
#include <vector>

#include "infimum/sparse_matrix.hpp"

namespace infimum {

struct BlockLoad {
  Index rows = 0;
  double cost = 0;   ///< All the work on the block, in any unit, without time spent waiting.
  double bytes = 0;  ///< All the memory that goes with it.
};

/// Consecutive rows of a block, and the rank that holds them.
struct BlockShare {
  Index block = 0;
  Index first_row = 0;
  Index rows = 0;
  int rank = 0;

  bool operator==(const BlockShare&) const = default;
};

/// Evens out cost and memory together. A block with more than one rank's part of either is cut
/// into equal shares. The result is in order of block and row, and every block has a share.
/// Throws InputError for a figure that is negative or not finite.
[[nodiscard]] std::vector<BlockShare> place_blocks(std::span<const BlockLoad> blocks, int ranks);

}  // namespace infimum
