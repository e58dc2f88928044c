#include "sdp/solver/memory_use.hpp"

#include <fmt/core.h>

#include <numeric>

#include "infimum/error.hpp"
#include "parallel/mpi/messages.hpp"
#include "parallel/mpi/shared_memory_group.hpp"
#include "sdp/solver/block_group.hpp"
#include "sdp/solver/q_factor.hpp"

namespace infimum::sdp {
namespace {

/// The widest blocks that the product Q gives to BLAS, and their depth.
constexpr double kProductSide = 512;
constexpr double kProductDepth = 384;
/// Of the slices of Q on their way to its tiles.
constexpr double kSliceBuffers = 4.0 * kMebibyte;

/// For the residues of one thread's tiles of this side.
double engine_bytes(double side, const CostModel& model) {
  side = std::min<double>(side, Algebra::kWidestModularTile);
  return sizeof(float) * model.primes() * side * (side + 2 * std::min<double>(side, kStripRows));
}

}  // namespace

std::vector<RankMemory> rank_memory(const SdpSizes& sizes, const Layout& layout, int precision,
                                    int ranks, int threads) {
  const CostModel model(precision);
  const double entry = BigMatrix::bytes(1, 1, precision);
  const Index variables = sizes.variables;
  const Index q_side = std::min(variables, q_tile_side(variables));
  std::vector<RankMemory> memory;
  for (const BlockLoad& load : rank_loads(layout, model.demands(sizes), ranks))
    memory.push_back({load.bytes});

  // A block keeps its pairings of Y for half a step. The rest lasts for one task.
  std::vector<double> largest_task(ranks);
  std::vector<double> widest(ranks, q_side);
  for (std::size_t j = 0; j < layout.size(); ++j) {
    const double paired = 1.0 * sizes.shapes[j].order * sizes.shapes[j].points;
    const double rows = sizes.shapes[j].rows();
    memory[layout[j].first].passing += 2 * entry * paired * paired;
    const double strips = rows > kStripRows ? (layout[j].size > 1 ? 4 : 1) * rows * kStripRows : 0;
    for (int rank = layout[j].first; rank < layout[j].end(); ++rank) {
      largest_task[rank] = std::max({largest_task[rank], 2 * paired * paired, strips});
      widest[rank] = std::max({widest[rank], paired, std::min<double>(rows, kStripRows)});
    }
  }

  // Beyond this many tiles each way, the ranks' parts are even.
  constexpr Index kMostCountedTiles = 1024;
  const bigfloat::Tiling tiling(variables, q_tile_side(variables), ranks);
  const double count = tiling.count();
  std::vector<double> tiles(ranks, count * (count + 1) / 2 / ranks);
  if (count <= kMostCountedTiles) {
    std::ranges::fill(tiles, 0);
    tiling.for_tiles([&](Index i, Index j) { ++tiles[tiling.owner(i, j)]; });
  }
  const double tile_bytes = count > 0 ? entry * (variables / count) * (variables / count) : 0;
  const double side = std::min<double>(variables, kProductSide);
  for (int rank = 0; rank < ranks; ++rank) {
    const double received = std::min(2 * tiles[rank], count * (ranks - 1) / ranks);
    memory[rank].lasting += tile_bytes * tiles[rank];
    memory[rank].passing += std::max(threads * entry * largest_task[rank], tile_bytes * received) +
                            threads * engine_bytes(widest[rank], model);
    memory[rank].product = threads * side * (side + 2 * kProductDepth) * sizeof(double) +
                           std::min(kSliceBuffers, entry * variables * variables);
  }
  return memory;
}

void require_memory(const SdpSizes& sizes, const Layout& layout, int precision, double held_bytes,
                    const SdpOptions& options) {
  const Cluster& cluster = options.ranks();
  // More threads take little, and their residues shrink to the user's limit.
  const RankMemory own = rank_memory(sizes, layout, precision, cluster.size(), 1)[cluster.rank()];
  const double needed = own.lasting + own.passing - held_bytes;
  const auto node = join_group(cluster, 0);
  const auto gathered = [&node](double bytes) {
    return node->gather(static_cast<std::int64_t>(bytes / kMebibyte + 1));
  };
  const std::vector<std::int64_t> needs = gathered(needed);
  const std::int64_t together = std::reduce(needs.begin(), needs.end());
  const std::int64_t free = std::ranges::min(gathered(available_machine_memory()));
  fail_together(cluster, [&] {
    constexpr const char* kAdvice = "use more machines or fewer bits, and see 'infimum sdp --plan'";
    if (needs.size() > 1 && together > free) {
      throw InputError(fmt::format(
          "the iteration needs {} MiB on the {} ranks of node {}, but {} MiB are free there; {}",
          together, needs.size(), node->index(), free, kAdvice));
    }
    if (needed <= static_cast<double>(available_memory())) return;
    throw InputError(fmt::format("the iteration needs {:.0f} MiB on rank {}, more than is free; {}",
                                 needed / kMebibyte, cluster.rank(), kAdvice));
  });
}

}  // namespace infimum::sdp
