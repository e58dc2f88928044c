#include "sdp/solver/layout.hpp"

#include <numeric>

#include "bigfloat/product/least_loaded.hpp"
#include "sdp/solver/block_group.hpp"

namespace infimum::sdp {
namespace {

/// Blocks move, or are shared, only to lighten the heaviest rank by more than this factor.
constexpr double kLeastGain = 1.05;

BlockLoad whole_load(const BlockDemand& demand) {
  return {demand.rows, demand.cone_cost + demand.row_cost, demand.cone_bytes + demand.row_bytes};
}

/// The share that each load has of all the cost or of all the memory, whichever is more.
std::vector<double> shares_of(std::span<const BlockLoad> loads) {
  std::vector<double> shares(loads.size());
  for (const auto figure : {&BlockLoad::cost, &BlockLoad::bytes}) {
    double total = 0;
    for (const BlockLoad& load : loads) total += load.*figure;
    for (std::size_t k = 0; k < loads.size() && total > 0; ++k)
      shares[k] = std::max(shares[k], loads[k].*figure / total);
  }
  return shares;
}

Layout better_of(Layout present, Layout other, std::span<const BlockDemand> demands, int ranks) {
  const auto heaviest = [&](const Layout& layout) {
    return std::ranges::max(shares_of(rank_loads(layout, demands, ranks)));
  };
  return heaviest(present) > kLeastGain * heaviest(other) ? std::move(other) : std::move(present);
}

/// Places each block anew that has no group of several.
Layout completed(Layout layout, std::span<const BlockDemand> demands, int ranks) {
  std::vector<BlockLoad> pieces;
  for (std::size_t j = 0; j < layout.size(); ++j) {
    if (layout[j].size > 1) continue;
    layout[j] = {};
    pieces.push_back(whole_load(demands[j]));
  }
  const std::vector<int> owners =
      bigfloat::least_loaded_ranks(pieces, rank_loads(layout, demands, ranks));
  auto owner = owners.begin();
  for (Range& group : layout) {
    if (group.size == 0) group = {*owner++, 1};
  }
  return layout;
}

/// Heaviest first, a block of w even parts gets ⌊w + rounding⌋ ranks, while they last.
Layout groups_for(std::span<const BlockDemand> demands, int ranks, double rounding) {
  std::vector<BlockLoad> loads(demands.size());
  std::ranges::transform(demands, loads.begin(), whole_load);
  const std::vector<double> shares = shares_of(loads);
  std::vector<std::size_t> order(demands.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t j) { return shares[j]; });
  Layout layout(demands.size());
  int taken = 0;
  for (const std::size_t j : order) {
    const int size = std::min({static_cast<int>(shares[j] * ranks + rounding),
                               strips_of(demands[j].rows), ranks - taken});
    if (size < 2) continue;
    layout[j] = {taken, size};
    taken += size;
  }
  return layout;
}

}  // namespace

Layout planned_layout(std::span<const BlockDemand> demands, int ranks, bool may_share) {
  Layout last(demands.size());
  Layout best = completed(last, demands, ranks);
  if (!may_share) return best;
  for (const double rounding : {0.0, 0.5, 0.9}) {
    Layout groups = groups_for(demands, ranks, rounding);
    if (groups == last) continue;
    last = std::move(groups);
    best = better_of(std::move(best), completed(last, demands, ranks), demands, ranks);
  }
  return best;
}

Layout improved_layout(const Layout& present, std::span<const BlockDemand> demands, int ranks) {
  return better_of(present, completed(present, demands, ranks), demands, ranks);
}

std::vector<BlockLoad> rank_loads(const Layout& layout, std::span<const BlockDemand> demands,
                                  int ranks) {
  std::vector<BlockLoad> loads(ranks);
  for (std::size_t j = 0; j < layout.size(); ++j) {
    const BlockDemand& demand = demands[j];
    for (int member = 0; member < layout[j].size; ++member) {
      const Index rows = rows_of_member(demand.rows, member, layout[j].size).size;
      const double share = static_cast<double>(rows) / demand.rows;
      BlockLoad& load = loads[layout[j].first + member];
      load.rows += rows;
      load.cost += share * demand.row_cost + (member == 0 ? demand.cone_cost : 0);
      load.bytes += share * demand.row_bytes + (member == 0 ? demand.cone_bytes : 0);
    }
  }
  return loads;
}

}  // namespace infimum::sdp
