#include <gtest/gtest.h>

#include "bigfloat/dense/entrywise.hpp"
#include "bigfloat/dense/tiled_cholesky.hpp"
#include "support/thread_cluster.hpp"

namespace infimum::bigfloat {
namespace {

constexpr int kTiledBits = 128;

/// min(i, j) + 1 has the factor whose lower triangle is all ones. Row `repeated` equals the one
/// before it.
TiledTriangle minima(Index order, Index side, const Cluster& cluster, Index repeated = -1) {
  TiledTriangle a(order, side, kTiledBits, cluster);
  const auto level = [repeated](Index i) { return i == repeated ? i - 1 : i; };
  for (const TiledTriangle::Tile& tile : a.own()) {
    const View entries = tile.entries;
    for (Index k = 0; k < entries.rows * entries.cols; ++k) {
      const Index i = k / entries.cols;
      const Index j = k % entries.cols;
      const Index least =
          std::min(level(a.range(tile.i).first + i), level(a.range(tile.j).first + j));
      entries.set(i, j, Real(1.0 + least, kTiledBits));
    }
  }
  return a;
}

void expect_factor_and_solves(Index order, Index side, const Cluster& cluster) {
  Algebra algebra(kTiledBits, 1, 1 << 24);
  const TiledTriangle a = minima(order, side, cluster);
  EXPECT_LE(a.own().size(), 2 + 1.3 * a.count() * (a.count() + 1) / 2 / cluster.size());
  EXPECT_FALSE(factor_tiles(a, algebra, 12));
  const BigMatrix last = a.strip(a.count() - 1);
  for (Index j = 0; j < order; ++j) EXPECT_EQ(last.to_double(last.rows() - 1, j), 1);

  // L⁻¹ takes differences downwards, and L⁻ᵀ upwards.
  BigMatrix column(order, 1, kTiledBits);
  for (Index i = 0; i < order; ++i) column.set(i, 0, (i + 1.0) * (i + 1.0));
  solve_tiles(a, column, algebra);
  for (Index i = 0; i < order; ++i) EXPECT_EQ(column.to_double(i, 0), 2 * i + 1);
  solve_transposed_tiles(a, column, algebra);
  for (Index i = 0; i < order; ++i)
    EXPECT_EQ(column.to_double(i, 0), i + 1 < order ? -2 : 2 * i + 1);
}

TEST(TiledCholesky, RanksShareTheFactorAndTheSolves) {
  for (const int ranks : {1, 3, 4}) {
    testing::ThreadCluster::run(ranks, [](const Cluster& cluster) {
      expect_factor_and_solves(5, 32, cluster);
      expect_factor_and_solves(101, 8, cluster);
      expect_factor_and_solves(200, 64, cluster);
    });
  }
}

TEST(TiledCholesky, AllRanksLearnOfAFailedPivot) {
  testing::ThreadCluster::run(3, [](const Cluster& cluster) {
    Algebra algebra(kTiledBits, 1, 1 << 24);
    for (const Index repeated : {1, 8, 37})
      EXPECT_EQ(factor_tiles(minima(40, 8, cluster, repeated), algebra), repeated);
  });
}

}  // namespace
}  // namespace infimum::bigfloat
