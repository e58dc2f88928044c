#include "bigfloat/dense/tiled_cholesky.hpp"

#include <set>

#include "bigfloat/dense/shipment.hpp"

namespace infimum::bigfloat {
namespace {

/// The tiles of one column that this rank needs, whether they are its own or not.
class TileColumn {
 public:
  TileColumn(const TiledTriangle& a, Index k)
      : a_(a), k_(k), shipment_(a.cluster()), received_(a.count()) {}

  void bring(Index i, const std::set<int>& readers) {
    if (!a_.holds(i, k_) && readers.contains(a_.cluster().rank()))
      received_[i] = BigMatrix(a_.range(i).size, a_.range(k_).size, a_.precision());
    for (const int reader : readers) shipment_.copy((*this)[i], a_.owner(i, k_), reader);
  }
  void wait() { shipment_.run(); }

  [[nodiscard]] View operator[](Index i) const {
    return a_.holds(i, k_) ? a_.tile(i, k_) : View(received_[i]);
  }

 private:
  const TiledTriangle& a_;
  Index k_;
  Shipment shipment_;
  std::vector<BigMatrix> received_;
};

using OwnTile = TiledTriangle::Tile;

template <class Test, class Work>
void on_own_tiles(const TiledTriangle& a, Algebra& algebra, Test is_wanted, Work work) {
  std::vector<const OwnTile*> tiles;
  for (const OwnTile& tile : a.own()) {
    if (is_wanted(tile)) tiles.push_back(&tile);
  }
  algebra.share_out(static_cast<Index>(tiles.size()), [&](Index k) {
    if (!algebra.is_stopping()) work(*tiles[k]);
  });
}

/// `original` is the diagonal before any update.
std::optional<Index> first_worn_pivot(const View& corner, const View& original, Index count,
                                      int least_bits) {
  for (Index i = 0; i < count; ++i) {
    const auto lost = original.entry(i, 0).exponent() + 2 * corner.entry(i, i).exponent();
    if (lost > corner.precision - least_bits) return i;
  }
  return std::nullopt;
}

void solve_below(const TiledTriangle& a, Index k, Algebra& algebra) {
  TileColumn column(a, k);
  std::set<int> readers;
  for (Index i = k + 1; i < a.count(); ++i) readers.insert(a.owner(i, k));
  column.bring(k, readers);
  column.wait();
  on_own_tiles(
      a, algebra, [k](const OwnTile& tile) { return tile.j == k && tile.i > k; },
      [&](const OwnTile& tile) { algebra.solve(column[k], View(tile.entries).transposed()); });
}

void update_trailing(const TiledTriangle& a, Index k, Algebra& algebra) {
  TileColumn column(a, k);
  for (Index i = k + 1; i < a.count(); ++i) {
    std::set<int> readers;
    for (Index j = k + 1; j < a.count(); ++j)
      readers.insert(a.owner(std::max(i, j), std::min(i, j)));
    column.bring(i, readers);
  }
  column.wait();
  on_own_tiles(
      a, algebra, [k](const OwnTile& tile) { return tile.j > k; },
      [&](const OwnTile& tile) {
        algebra.multiply({tile.entries, column[tile.i], column[tile.j].transposed(),
                          Update::subtract, tile.i == tile.j ? Product::kLower : Product::kWhole});
      });
}

/// Piece i of b lives with tile (i, i). Takes the terms of the solved piece k from the `later`
/// ones.
void eliminate_piece(const TiledTriangle& l, const View& b, Index k, Range later,
                     Algebra& algebra) {
  const auto owner = [&](Index i) { return l.owner(std::max(i, k), std::min(i, k)); };
  const View solved = b.row_range(l.range(k));
  std::set<int> readers;
  for (Index i = later.first; i < later.end(); ++i) readers.insert(owner(i));
  Shipment outward(l.cluster());
  for (const int reader : readers) outward.copy(solved, l.owner(k, k), reader);
  outward.run();

  const BigMatrix storage(b.rows, 1, b.precision);
  const auto terms = [&](Index i) { return View(storage).row_range(l.range(i)); };
  const bool is_forward = later.first > k;
  on_own_tiles(
      l, algebra,
      [&](const OwnTile& tile) { return tile.i != tile.j && (is_forward ? tile.j : tile.i) == k; },
      [&](const OwnTile& tile) {
        const View entries = tile.entries;
        algebra.multiply({terms(is_forward ? tile.i : tile.j),
                          is_forward ? entries : entries.transposed(), solved});
      });
  Shipment inward(l.cluster());
  for (Index i = later.first; i < later.end(); ++i) inward.copy(terms(i), owner(i), l.owner(i, i));
  inward.run();
  for (Index i = later.first; i < later.end(); ++i) {
    if (l.holds(i, i)) subtract(b.row_range(l.range(i)), terms(i));
  }
}

}  // namespace

std::optional<Index> factor_tiles(const TiledTriangle& a, Algebra& algebra,
                                  std::optional<int> least_pivot_bits) {
  const BigMatrix original = least_pivot_bits ? a.diagonal() : BigMatrix();
  for (Index k = 0; k < a.count(); ++k) {
    const Range rows = a.range(k);
    std::optional<Index> pivot = a.holds(k, k) ? algebra.factor(a.tile(k, k)) : std::nullopt;
    if (a.holds(k, k) && least_pivot_bits) {
      const auto worn = first_worn_pivot(a.tile(k, k), View(original).row_range(rows),
                                         pivot.value_or(rows.size), *least_pivot_bits);
      if (worn) pivot = worn;
    }
    double failed = pivot ? rows.first + *pivot : -1;
    a.cluster().max({&failed, 1});
    if (failed >= 0) return static_cast<Index>(failed);
    if (k + 1 == a.count()) break;
    solve_below(a, k, algebra);
    update_trailing(a, k, algebra);
  }
  return std::nullopt;
}

void solve_tiles(const TiledTriangle& factor, const View& b, Algebra& algebra) {
  const Index count = factor.count();
  for (Index k = 0; k < count; ++k) {
    if (factor.holds(k, k)) algebra.solve(factor.tile(k, k), b.row_range(factor.range(k)));
    if (k + 1 < count) eliminate_piece(factor, b, k, {k + 1, count - k - 1}, algebra);
  }
  factor.gather_pieces(b);
}

void solve_transposed_tiles(const TiledTriangle& factor, const View& b, Algebra& algebra) {
  for (Index k = factor.count() - 1; k >= 0; --k) {
    if (factor.holds(k, k))
      algebra.solve_transposed(factor.tile(k, k), b.row_range(factor.range(k)));
    if (k > 0) eliminate_piece(factor, b, k, {0, k}, algebra);
  }
  factor.gather_pieces(b);
}

}  // namespace infimum::bigfloat
