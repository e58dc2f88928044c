#include "bigfloat/product/schedule.hpp"

#include <functional>
#include <queue>
#include <utility>

namespace infimum::bigfloat {
namespace {

constexpr int kSplitsTried = 5;

std::int64_t cost_of(const std::vector<ResidueBlock>& blocks) {
  std::int64_t cost = 0;
  for (const ResidueBlock& block : blocks) cost += block.tile.size();
  return cost;
}

std::int64_t count_blocks(const Tile& tile, std::int64_t bands) {
  if (tile.is_triangle) return bands * (bands + 1) / 2;
  return std::min(bands, tile.rows.size) * std::min(bands, tile.cols.size);
}

Schedule longest_first(LongRange primes, const Tile& tile, std::int64_t bands, int workers) {
  std::vector<ResidueBlock> blocks;
  for (auto prime = static_cast<int>(primes.first); prime < primes.end(); ++prime) {
    tile.for_blocks(bands, bands, [&](const Tile& block) { blocks.push_back({prime, block}); });
  }
  std::ranges::stable_sort(blocks, std::greater(),
                           [](const ResidueBlock& block) { return block.tile.size(); });

  using Load = std::pair<std::int64_t, int>;
  std::priority_queue<Load, std::vector<Load>, std::greater<>> loads;
  for (int worker = 0; worker < workers; ++worker) loads.emplace(0, worker);
  Schedule schedule{std::vector<std::vector<ResidueBlock>>(workers), bands};
  for (const ResidueBlock& block : blocks) {
    const auto [cost, worker] = loads.top();
    loads.pop();
    schedule.blocks[worker].push_back(block);
    loads.emplace(cost + block.tile.size(), worker);
  }
  return schedule;
}

Schedule schedule_leftovers(LongRange primes, const Tile& tile, int workers) {
  const std::int64_t most = primes.size == 0 ? 1 : std::max(tile.rows.size, tile.cols.size);
  std::int64_t least = 1;
  while (least < most && primes.size * count_blocks(tile, least + 1) <= workers) ++least;
  Schedule best = longest_first(primes, tile, least, workers);
  for (std::int64_t bands = least + 1; bands < least + kSplitsTried && bands <= most; ++bands) {
    Schedule other = longest_first(primes, tile, bands, workers);
    if (other.makespan() < best.makespan()) best = std::move(other);
  }
  return best;
}

}  // namespace

std::int64_t Schedule::makespan() const {
  std::int64_t most = 0;
  for (const std::vector<ResidueBlock>& own : blocks) most = std::max(most, cost_of(own));
  return most;
}

double Schedule::balance() const {
  double total = 0;
  for (const std::vector<ResidueBlock>& own : blocks) total += static_cast<double>(cost_of(own));
  return total == 0 ? 1 : total / static_cast<double>(std::ssize(blocks) * makespan());
}

Schedule schedule_blocks(int primes, const Tile& tile, int workers) {
  const int each = primes / workers;
  Schedule schedule = schedule_leftovers({each * workers, primes % workers}, tile, workers);
  for (int prime = 0; prime < each * workers; ++prime) {
    schedule.blocks[prime / each].push_back({prime, tile});
  }
  return schedule;
}

}  // namespace infimum::bigfloat
