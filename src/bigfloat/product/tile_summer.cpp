#include "bigfloat/product/tile_summer.hpp"

#include <numeric>
#include <utility>

namespace infimum::bigfloat {

TileSummer::TileSummer(const Factors& factors, const PrimeBasis& basis, const WindowPlan& plan,
                       std::vector<std::int64_t> rank_rows, ProductContext& context)
    : factors_(factors), plan_(plan), rank_rows_(std::move(rank_rows)), context_(context) {
  auto* memory = reinterpret_cast<float*>(context.node().share(plan.bytes()));
  rows_ = {memory, plan.factor_plane()};
  sums_ = {rows_.plane(plan.primes), plan.product_plane()};
  for (int thread = 0; thread < context.threads(); ++thread) {
    converters_.emplace_back(basis, residue_kernels());
    multipliers_.emplace_back(basis, residue_kernels(), plan);
  }
}

Window TileSummer::sum(const Tile& tile) {
  const TileWindows windows = windows_for(tile);
  const Schedule schedule = schedule_blocks(plan_.primes, tile, context_.workers());
  prepare(schedule, windows);

  const int rank = context_.node().rank();
  std::vector<std::int64_t> left = rank_rows_;
  for (std::int64_t rest = std::reduce(left.begin(), left.end()); rest > 0;) {
    const std::int64_t rows = std::min(rest, plan_.rows);
    const std::vector<std::int64_t> shares = share_rows(left, rows);
    const LongRange own{rank_rows_[rank] - left[rank], shares[rank]};
    const std::int64_t place = std::reduce(shares.begin(), shares.begin() + rank);
    fill(factors_.left, {own, tile.rows}, windows.left.from(place * tile.rows.size));
    if (!tile.is_triangle) {
      fill(factors_.right, {own, tile.cols}, windows.right.from(place * tile.cols.size));
    }
    if (!context_.begin_round()) break;
    multiply(schedule, windows, rows);
    context_.end_round("product");
    std::ranges::transform(left, shares, left.begin(), std::minus());
    rest -= rows;
  }
  return sums_;
}

TileWindows TileSummer::windows_for(const Tile& tile) const {
  return {tile, rows_, rows_.from(tile.is_triangle ? 0 : plan_.rows * tile.rows.size), sums_};
}

// A page lands in the memory of the processor that touches it first. So each worker clears its own
// sums and, the first time, the planes of the primes whose first block it multiplies.
void TileSummer::prepare(const Schedule& schedule, const TileWindows& windows) {
  const bool touches = context_.workers() > 1 && !std::exchange(is_touched_, true);
  const Tile& tile = windows.tile;
  context_.node().barrier_any(false);  // The last tile's sums have been read.
  context_.run(static_cast<double>(plan_.bytes()), [&](int thread) {
    for (const ResidueBlock& block : schedule.blocks[context_.worker(thread)]) {
      if (context_.is_stopping()) return;
      ResidueMultiplier::clear(block, windows);
      if (touches && block.tile.rows.first == tile.rows.first &&
          block.tile.cols.first == tile.cols.first) {
        std::fill_n(rows_.plane(block.prime), rows_.stride, 0.0F);
      }
    }
  });
  context_.node().barrier_any(false);
}

void TileSummer::fill(const ScaledOperand& operand, const Tile& part, const Window& out) {
  const LongRange batches{0, ceil_div(part.size(), kBatch)};
  context_.run(converters_[0].flops_per_entry() * static_cast<double>(part.size()),
               [&](int thread) {
                 const LongRange own = batches.part(thread, context_.threads());
                 for (std::int64_t batch = own.first; batch < own.end() && !context_.is_stopping();
                      ++batch) {
                   converters_[thread].make(
                       operand, part, LongRange{0, part.size()}.slice(batch * kBatch, kBatch), out);
                 }
               });
}

void TileSummer::multiply(const Schedule& schedule, const TileWindows& windows, std::int64_t rows) {
  const double flops = 2.0 * plan_.primes * static_cast<double>(windows.tile.size() * rows);
  context_.run(flops, [&](int thread) {
    for (const ResidueBlock& block : schedule.blocks[context_.worker(thread)]) {
      multipliers_[thread].add(block, windows, rows, context_);
    }
  });
}

}  // namespace infimum::bigfloat
