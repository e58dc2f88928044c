#include "infimum/block_placement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/range.hpp"
#include "bigfloat/product/least_loaded.hpp"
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

Burden in_even_parts(const BlockLoad& load, const Burden& total, std::size_t ranks) {
  const auto parts = [ranks](double own, double all) {
    return all > 0 ? own / all * static_cast<double>(ranks) : 0;
  };
  return {parts(load.cost, total.cost), parts(load.bytes, total.memory)};
}

}  // namespace

std::vector<int> bigfloat::least_loaded_ranks(std::span<const BlockLoad> pieces,
                                              std::span<const BlockLoad> held) {
  const Burden total = total_burden(pieces) + total_burden(held);
  const auto burdens_of = [&](std::span<const BlockLoad> loads) {
    std::vector<Burden> burdens;
    for (const BlockLoad& load : loads) burdens.push_back(in_even_parts(load, total, held.size()));
    return burdens;
  };
  const std::vector<Burden> burdens = burdens_of(pieces);
  std::vector<Burden> loads = burdens_of(held);
  std::vector<std::size_t> order(pieces.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::size_t k) { return burdens[k].weight(); });
  std::vector<int> ranks(pieces.size());
  for (const std::size_t k : order) {
    const auto lightest = std::ranges::min_element(
        loads, {}, [&](const Burden& load) { return (load + burdens[k]).weight(); });
    *lightest = *lightest + burdens[k];
    ranks[k] = static_cast<int>(lightest - loads.begin());
  }
  return ranks;
}

std::vector<BlockShare> place_blocks(std::span<const BlockLoad> blocks, int ranks) {
  if (ranks < 1) throw InputError(fmt::format("blocks cannot be placed on {} ranks", ranks));
  const Burden total = total_burden(blocks);
  std::vector<BlockShare> shares;
  std::vector<BlockLoad> pieces;
  for (Index block = 0; block < std::ssize(blocks); ++block) {
    const auto [rows, cost, bytes] = blocks[block];
    const double weight = in_even_parts(blocks[block], total, ranks).weight().first;
    const auto wanted = static_cast<Index>(std::ceil(weight * (1 - kCutSlack)));
    const Index count = std::max(1, std::min(wanted, rows));
    for (Index k = 0; k < count; ++k) {
      const Range own = Range{0, rows}.part(k, count);
      const double fraction = rows > 0 ? static_cast<double>(own.size) / rows : 1;
      shares.push_back({block, own.first, own.size});
      pieces.push_back({own.size, cost * fraction, bytes * fraction});
    }
  }
  const std::vector<int> owners =
      bigfloat::least_loaded_ranks(pieces, std::vector<BlockLoad>(ranks));
  for (std::size_t k = 0; k < shares.size(); ++k) shares[k].rank = owners[k];
  return shares;
}

}  // namespace infimum
