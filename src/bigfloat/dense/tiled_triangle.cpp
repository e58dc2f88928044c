#include "bigfloat/dense/tiled_triangle.hpp"

#include "bigfloat/dense/entrywise.hpp"
#include "bigfloat/dense/shipment.hpp"

namespace infimum::bigfloat {

Index Tiling::tile_of(Index row) const {
  const Index side = order_ / count_;
  const Index longer = order_ % count_;
  return row < longer * (side + 1) ? row / (side + 1) : (row - longer) / side;
}

TiledTriangle::TiledTriangle(Index order, Index most_side, int precision, const Cluster& cluster)
    : Tiling(order, most_side, cluster.size()), precision_(precision), cluster_(&cluster) {
  for_tiles([&](Index i, Index j) {
    places_.push_back(static_cast<Index>(own_.size()));
    if (holds(i, j)) own_.push_back({i, j, BigMatrix(range(i).size, range(j).size, precision)});
  });
}

double TiledTriangle::own_bytes() const {
  double bytes = 0;
  for (const Tile& own : own_)
    bytes += BigMatrix::bytes(own.entries.rows(), own.entries.cols(), precision_);
  return bytes;
}

BigMatrix TiledTriangle::strip(Index i) const {
  Shipment shipment(*cluster_);
  std::vector<BigMatrix> received(i + 1);
  const auto at_hand = [&](Index j) { return holds(i, j) ? tile(i, j) : View(received[j]); };
  for (Index j = 0; j <= i; ++j) {
    if (!holds(i, j)) received[j] = BigMatrix(range(i).size, range(j).size, precision_);
    shipment.copy_to_all(at_hand(j), owner(i, j));
  }
  shipment.run();
  BigMatrix joined(range(i).size, range(i).end(), precision_);
  for (Index j = 0; j <= i; ++j) {
    copy(View(joined).col_range(range(j)), at_hand(j));
    received[j] = {};
  }
  return joined;
}

void TiledTriangle::set_strip(Index i, const View& strip) {
  Shipment shipment(*cluster_);
  std::vector<BigMatrix> sent(i + 1);
  for (Index j = 0; j <= i; ++j) {
    if (cluster_->rank() != 0) {
      if (holds(i, j)) shipment.receive(tile(i, j), 0);
    } else if (holds(i, j)) {
      copy(tile(i, j), strip.col_range(range(j)));
    } else {
      shipment.send(sent[j] = copy_of(strip.col_range(range(j))), owner(i, j));
    }
  }
  shipment.run();
}

BigMatrix TiledTriangle::diagonal() const {
  BigMatrix column(order(), 1, precision_);
  for (Index i = 0; i < count(); ++i) {
    if (holds(i, i)) copy(View(column).row_range(range(i)), tile(i, i).diagonal());
  }
  gather_pieces(column);
  return column;
}

void TiledTriangle::gather_pieces(const View& column) const {
  Shipment shipment(*cluster_);
  for (Index i = 0; i < count(); ++i) shipment.copy_to_all(column.row_range(range(i)), owner(i, i));
  shipment.run();
}

}  // namespace infimum::bigfloat
