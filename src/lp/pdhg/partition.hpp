// Divides a model among ranks that form a grid (Boman, Devine and Rajamanickam, 2013).
//
// Each line gets an owner, by a breadth-first search that keeps neighbours together. An entry goes
// to the rank in the grid row of its row's owner and the grid column of its column's owner. So
// messages run only along the grid's rows and columns, and only for lines that cross a cut. The
// exception is a very long line: its entries go to the owners of the short lines that it meets.
#pragma once

#include "lp/pdhg/block.hpp"

namespace infimum::lp::pdhg {

/// The arguments of make_block() for one rank.
struct Share {
  LinearProgram lp;
  LineValues steps;
  BySide<GhostPlaces> ghosts;
};

/// By rank: the lines that it owns, in increasing order.
using Ownership = BySide<std::vector<std::vector<Index>>>;

/// The rows and columns of a grid of `ranks`, with the fewest numbers to send for a matrix with no
/// structure.
[[nodiscard]] BySide<int> grid_for(const LinearProgram& lp, int ranks);

class Partition {
 public:
  Partition(const LinearProgram& lp, int ranks);

  /// Can be called once for each rank.
  [[nodiscard]] Share take_share(int rank, const LineValues& steps);
  [[nodiscard]] Ownership release() && { return std::move(owned_); }

 private:
  struct Entry {
    Index col;
    Index position;  ///< In the model's matrix.
  };

  void assign_lines(Side side, const SparseMatrix& lines, const std::vector<Index>& order);
  /// Gives the rank's lines their numbers in `local_`, and returns them in that order.
  std::vector<Index> number_lines(Side side, int rank, GhostPlaces& ghosts);

  const LinearProgram& lp_;
  Ownership owned_;
  BySide<std::vector<int>> owner_;
  BySide<std::vector<Index>> place_;  ///< Among the owner's lines.
  BySide<std::vector<Index>> local_;
  std::vector<std::vector<Entry>> entries_;  ///< By rank.
};

}  // namespace infimum::lp::pdhg
