// Which worker multiplies which block modulo which prime.
#pragma once

#include <vector>

#include "bigfloat/product/tile.hpp"

namespace infimum::bigfloat {

/// Its cost is the number of its entries.
struct ResidueBlock {
  int prime = 0;
  Tile tile;
};

struct Schedule {
  std::vector<std::vector<ResidueBlock>> blocks;  ///< For each worker.
  std::int64_t bands = 1;                         ///< Of each leftover prime.

  /// The cost of the busiest worker.
  [[nodiscard]] std::int64_t makespan() const;
  /// The mean cost over the makespan: 1 at best.
  [[nodiscard]] double balance() const;
};

/// Whole primes go evenly to the workers. The leftover ones are cut into bands, and their blocks
/// go longest first to the least loaded worker (Graham, 1969). It tries the most bands that give
/// no worker two blocks, and the next four counts; the first with the least makespan wins.
[[nodiscard]] Schedule schedule_blocks(int primes, const Tile& tile, int workers);

}  // namespace infimum::bigfloat
