// One rank's share of the model, laid out for the iteration. A single process has one block.
//
// Each line has one owner, which updates it. A rank's block of the matrix also touches lines that
// others own, its ghosts. The product of a ghost, and of a very long line, is formed in pieces. The
// owner finds the pieces' sums behind the vector that it multiplies by, and its line has an entry
// of 1 for each. So one kernel serves short lines, long lines and ranks. A side's vectors hold:
//
//   owned lines | the other side's pieces | ghosts | the other side's pieces from other ranks
#pragma once

#include "infimum/cluster.hpp"
#include "lp/pdhg/backend.hpp"
#include "lp/pdhg/slices.hpp"

namespace infimum::lp::pdhg {

/// By rank: the places of some ghosts among the lines that it owns.
using GhostPlaces = std::vector<std::vector<Index>>;

/// What goes from one part of a vector to the other ranks, and where theirs arrives.
struct Halo {
  std::vector<std::vector<Index>> sent;  ///< By rank: places in the vector.
  std::vector<Index> received;           ///< Rank r fills received[r] up to received[r + 1].
};

struct BlockSide {
  Slices lines;
  Slices pieces;
  std::vector<Index> order;  ///< The owned line at each place, or -1.
  AlignedVector<float> steps;
  Index vector_size = 0;
  Halo ghosts;      ///< In this side's vectors.
  Halo piece_sums;  ///< In the other side's.

  /// With the padding. The other side's pieces start here.
  [[nodiscard]] Index places() const { return static_cast<Index>(order.size()); }
  /// Between the order of the owned lines and that of their places.
  [[nodiscard]] std::vector<double> by_line(const double* placed) const;
  void by_place(std::span<const double> values, double* placed) const;
};

using Block = BySide<BlockSide>;

/// Of a block with its vectors.
[[nodiscard]] Footprint footprint_of(const Block& block);

/// `lp` has the rank's entries. On each side its owned lines come first, and then its ghosts, in
/// the order of `ghosts`. All ranks must call this together.
[[nodiscard]] Block make_block(const LinearProgram& lp, const LineValues& steps,
                               const BySide<GhostPlaces>& ghosts, const Cluster& cluster);
/// For a single process.
[[nodiscard]] Block whole_block(const LinearProgram& lp, const LineValues& steps);

}  // namespace infimum::lp::pdhg
