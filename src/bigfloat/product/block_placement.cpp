#include "infimum/block_placement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/range.hpp"
#include "infimum/error.hpp"

namespace infimum {
namespace {

/// Rounding must not cut a block that is exactly one rank's part.
constexpr double kCutSlack = 1e-9;

/// Cost and memory, as multiples of an even part.
struct Burden {
  double cost = 0;
  double memory = 0;

  [[nodiscard]] Burden operator+(const Burden& other) const {
    return {cost + other.cost, memory + other.memory};
  }
  /// Orders by the heavier of the two, and then by their sum.
  [[nodiscard]] std::pair<double, double> weight() const {
    return {std::max(cost, memory), cost + memory};
  }
};

Burden total_burden(std::span<const BlockLoad> blocks) {
  Burden total;
  for (const BlockLoad& block : blocks) {
    total = total + Burden{block.cost, block.bytes};
    if (block.rows < 0 || block.cost < 0 || block.bytes < 0 ||
        !std::isfinite(total.cost + total.memory)) {
      throw InputError(fmt::format("block {} has a size or cost that is negative or not finite",
                                   &block - blocks.data()));
    }
  }
  return total;
}

}  // namespace

std::vector<BlockShare> place_blocks(std::span<const BlockLoad> blocks, int ranks) {
  if (ranks < 1) throw InputError(fmt::format("blocks cannot be placed on {} ranks", ranks));
  const Burden total = total_burden(blocks);
  const auto parts = [ranks](double own, double all) { return all > 0 ? own / all * ranks : 0; };

  std::vector<BlockShare> shares;
  std::vector<Burden> burdens;
  for (Index block = 0; block < std::ssize(blocks); ++block) {
    const auto [rows, cost, bytes] = blocks[block];
    const Burden whole{parts(cost, total.cost), parts(bytes, total.memory)};
    const auto wanted = static_cast<Index>(std::ceil(whole.weight().first * (1 - kCutSlack)));
    const Index count = std::max(1, std::min(wanted, rows));
    for (Index k = 0; k < count; ++k) {
      const LongRange own = LongRange{0, rows}.part(k, count);
      const double fraction = rows > 0 ? static_cast<double>(own.size) / rows : 1;
      shares.push_back({block, static_cast<Index>(own.first), static_cast<Index>(own.size)});
      burdens.push_back({whole.cost * fraction, whole.memory * fraction});
    }
  }

  // Heaviest first, each to the rank that it leaves lightest.
  std::vector<std::size_t> order(shares.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::size_t k) { return burdens[k].weight(); });
  std::vector<Burden> loads(ranks);
  for (const std::size_t k : order) {
    const auto lightest = std::ranges::min_element(
        loads, {}, [&](const Burden& load) { return (load + burdens[k]).weight(); });
    *lightest = *lightest + burdens[k];
    shares[k].rank = static_cast<int>(lightest - loads.begin());
  }
  return shares;
}

}  // namespace infimum
