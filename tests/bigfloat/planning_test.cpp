#include <gtest/gtest.h>

#include <random>
#include <tuple>

#include "bigfloat/product/schedule.hpp"
#include "bigfloat/product/window_plan.hpp"
#include "infimum/block_placement.hpp"
#include "infimum/error.hpp"

namespace infimum::testing {
namespace {

using namespace bigfloat;

Tile triangle(std::int64_t size) {
  return {{0, size}, {0, size}, true};
}

TEST(Schedule, GivesEveryEntryOfEveryPrimeToOneWorker) {
  for (const Tile& tile : {triangle(1), triangle(23), Tile{{40, 3}, {5, 31}}}) {
    for (const int workers : {1, 2, 3, 7, 13, 14, 128, 1000, 5000}) {
      const int primes = 13;
      std::vector<int> counts(primes * tile.size());
      for (const auto& blocks : schedule_blocks(primes, tile, workers).blocks) {
        int whole = 0;
        for (const ResidueBlock& block : blocks) {
          whole += block.tile.size() == tile.size() ? 1 : 0;
          block.tile.for_entries({0, block.tile.size()}, [&](std::int64_t row, std::int64_t col) {
            ++counts.at(block.prime * tile.size() + tile.row_start(row - tile.rows.first) + col -
                        tile.cols.first);
          });
        }
        EXPECT_GE(whole, primes / workers);
      }
      EXPECT_EQ(counts, std::vector<int>(counts.size(), 1)) << workers;
    }
  }
}

TEST(Schedule, TakesTheBestOfFiveSplits) {
  EXPECT_EQ(schedule_blocks(8, triangle(100), 4).bands, 1);
  // One prime on two workers. Only four bands halve the 5050 entries: 3 × 625 + 2 × 325.
  const Schedule schedule = schedule_blocks(1, triangle(100), 2);
  EXPECT_EQ(schedule.bands, 4);
  EXPECT_EQ(schedule.makespan(), 2525);
}

TEST(Schedule, StaysBalancedUpToThousandsOfWorkers) {
  for (int workers = 1; workers < 9000; workers += 1 + workers / 3) {
    EXPECT_GT(schedule_blocks(89, triangle(1000), workers).balance(), 0.85) << workers;
  }
}

TEST(WindowPlan, SplitsTheProductOnlyWhenItMust) {
  const WindowPlan smallest = smallest_plan(triangle(300), 10, 2000);
  const std::int64_t whole = std::int64_t{40} * (300 * 301 / 2 + 8 * 300);
  EXPECT_EQ(with_fewest_bands(smallest, whole).bands, 1);
  EXPECT_EQ(with_fewest_bands(smallest, whole - 1).bands, 2);
  EXPECT_EQ(with_most_rows(with_fewest_bands(smallest, whole), whole + 12000, 384, 1, 2000).rows,
            9);
  for (std::int64_t cols = 1; cols < 40; ++cols) {
    const WindowPlan least = smallest_plan(triangle(cols), 10, 5);
    EXPECT_EQ(with_fewest_bands(least, least.bytes()).bytes(), least.bytes()) << cols;
  }
}

TEST(WindowPlan, SharesEachRoundInProportion) {
  using Rows = std::vector<std::int64_t>;
  EXPECT_EQ(share_rows(Rows{300, 0, 100}, 8), (Rows{6, 0, 2}));
  EXPECT_EQ(share_rows(Rows{1, 1, 1, 0}, 2), (Rows{0, 1, 1, 0}));
  EXPECT_EQ(share_rows(Rows{1, 2}, 8), (Rows{1, 2}));
}

TEST(Placement, SharesOnlyABlockThatIsTooTall) {
  const std::vector<BlockLoad> blocks{{10, 1, 1}, {61, 6, 6}, {0, 0, 0}, {10, 1, 1}};
  EXPECT_EQ(place_blocks(blocks, 4), (std::vector<BlockShare>{{0, 0, 10, 3},
                                                              {1, 0, 21, 0},
                                                              {1, 21, 20, 1},
                                                              {1, 41, 20, 2},
                                                              {2, 0, 0, 1},
                                                              {3, 0, 10, 3}}));
  EXPECT_EQ(place_blocks(std::vector<BlockLoad>{{2, 1, 1}}, 5).size(), 2);
  EXPECT_THROW(std::ignore = place_blocks(std::vector<BlockLoad>{{2, -1, 1}}, 5), InputError);
}

TEST(Placement, EvensOutCostAndMemoryThatAreUnrelated) {
  std::mt19937_64 random(12);
  std::vector<BlockLoad> blocks(400);
  BlockLoad total;
  for (BlockLoad& block : blocks) {
    block = {50, static_cast<double>(random() % 100), static_cast<double>(random() % 9000)};
    total = {0, total.cost + block.cost, total.bytes + block.bytes};
  }
  std::vector<BlockLoad> loads(32);
  for (const BlockShare& share : place_blocks(blocks, 32)) {
    loads[share.rank].cost += blocks[share.block].cost * share.rows / 50;
    loads[share.rank].bytes += blocks[share.block].bytes * share.rows / 50;
  }
  for (const BlockLoad& load : loads) {
    EXPECT_LT(load.cost, 1.1 * total.cost / 32);
    EXPECT_LT(load.bytes, 1.1 * total.bytes / 32);
  }
}

}  // namespace
}  // namespace infimum::testing
