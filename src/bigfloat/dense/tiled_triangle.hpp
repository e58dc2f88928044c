// The lower triangle of a square matrix, cut into tiles that are dealt out to the ranks. The cut
// depends on the order alone, so the ranks change who computes an entry, but never how.
#pragma once

#include <cmath>
#include <vector>

#include "base/range.hpp"
#include "bigfloat/dense/view.hpp"
#include "infimum/cluster.hpp"

namespace infimum::bigfloat {

class Tiling {
 public:
  Tiling(Index order, Index most_side, int ranks)
      : order_(order),
        count_(static_cast<Index>(ceil_div(order, most_side))),
        ranks_(ranks),
        skew_(std::lround(std::sqrt(ranks))) {}

  [[nodiscard]] Index order() const { return order_; }
  /// Of the tiles along a side.
  [[nodiscard]] Index count() const { return count_; }
  /// The rows of the tiles (i, ·), and the columns of the tiles (·, i).
  [[nodiscard]] Range range(Index i) const { return Range{0, order_}.part(i, count_); }
  /// The i whose range has this row.
  [[nodiscard]] Index tile_of(Index row) const;
  /// The skew spreads each row, each column and each trailing triangle over the ranks.
  [[nodiscard]] int owner(Index i, Index j) const {
    return static_cast<int>((i + skew_ * j) % ranks_);
  }

  /// Calls visit(i, j) for j ≤ i, row by row.
  template <class Visitor>
  void for_tiles(Visitor visit) const {
    for (Index i = 0; i < count_; ++i) {
      for (Index j = 0; j <= i; ++j) visit(i, j);
    }
  }

 private:
  Index order_;
  Index count_;
  int ranks_;
  std::int64_t skew_;
};

class TiledTriangle : public Tiling {
 public:
  struct Tile {
    Index i;
    Index j;
    BigMatrix entries;  ///< On the diagonal, those above it mean nothing.
  };

  TiledTriangle() : TiledTriangle(0, 1, kLimbBits, single_process()) {}
  /// All zeros. Keeps a reference to the cluster.
  TiledTriangle(Index order, Index most_side, int precision, const Cluster& cluster);

  [[nodiscard]] int precision() const { return precision_; }
  [[nodiscard]] const Cluster& cluster() const { return *cluster_; }
  [[nodiscard]] bool holds(Index i, Index j) const { return owner(i, j) == cluster_->rank(); }
  /// This rank's tiles, row by row.
  [[nodiscard]] const std::vector<Tile>& own() const { return own_; }
  /// One that this rank holds.
  [[nodiscard]] View tile(Index i, Index j) const { return own_[places_[number_of(i, j)]].entries; }
  [[nodiscard]] double own_bytes() const;

  // For all ranks to call.

  /// The tiles (i, 0) to (i, i), side by side, on every rank.
  [[nodiscard]] BigMatrix strip(Index i) const;
  /// Takes those tiles from rank 0's `strip`.
  void set_strip(Index i, const View& strip);
  /// As a column, on every rank.
  [[nodiscard]] BigMatrix diagonal() const;
  /// Gives every rank the rows range(i) of a column from the owner of tile (i, i).
  void gather_pieces(const View& column) const;

 private:
  [[nodiscard]] static std::size_t number_of(std::size_t i, Index j) { return i * (i + 1) / 2 + j; }

  int precision_;
  const Cluster* cluster_;
  std::vector<Tile> own_;
  std::vector<Index> places_;  ///< In own_, by the tile's number.
};

}  // namespace infimum::bigfloat
