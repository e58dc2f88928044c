#include "bigfloat/product/tile_reducer.hpp"

#include "parallel/mpi/messages.hpp"

namespace infimum::bigfloat {
namespace {

/// About what a slice may take in buffers.
constexpr std::int64_t kSliceBytes = std::int64_t{1} << 21;
constexpr std::int64_t kLeastSlice = 16;
/// What rounding an entry costs, and what storing it does.
constexpr double kFlopsPerEntry = 2000;

}  // namespace

TileReducer::TileReducer(const Factors& factors, const PrimeBasis& basis,
                         const TiledTriangle* tiles, bool replicates, ProductContext& context)
    : factors_(factors),
      basis_(basis),
      context_(context),
      tiles_(tiles),
      keepers_(tiles != nullptr ? 0
               : replicates     ? context.cluster().size()
                                : 1),
      words_(BigMatrix::words_per_entry(factors.precision)),
      shares_(context.node().lanes() * context.node().count()) {
  const SharedMemoryGroup& node = context.node();
  std::vector<double> shares(context.cluster().size());
  shares[context.cluster().rank()] = node.rank() * node.count() + node.index();
  context.cluster().sum(shares);
  share_of_rank_.assign(shares.begin(), shares.end());

  const std::size_t bytes_per_entry =
      std::max(sizeof(std::int32_t) * basis.size() * node.count(),
               sizeof(Limb) * words_ * (tiles != nullptr ? 1 : shares_));
  slice_ = std::max(kSliceBytes / static_cast<std::int64_t>(bytes_per_entry), kLeastSlice);
  for (int thread = 0; thread < context.threads(); ++thread) {
    reconstructors_.emplace_back(basis, residue_kernels());
  }
  if (context.cluster().rank() < keepers_) {
    product_ = BigMatrix(static_cast<Index>(factors.left.cols),
                         static_cast<Index>(factors.right.cols), factors.precision);
  }
}

void TileReducer::collect(const Tile& tile, const Window& sums) {
  const std::int64_t longest = ceil_div(tile.size(), shares_);
  const int share = share_of_rank_[context_.cluster().rank()];
  for (std::int64_t done = 0; done < longest; done += slice_) {
    context_.halt_together();
    const LongRange own = slice_of(share, tile, done);
    restored_.resize(own.size * words_);
    if (context_.node().count() == 1) {
      restore(tile, own, sums.data + own.first, sums.stride);
    } else if (share < shares_) {
      const std::int64_t width = std::min(slice_, longest - done);
      add_over_nodes(tile, sums, done, width);
      restore(tile, own, total_sums_.data(), width);
    }
    tiles_ != nullptr ? scatter(tile, own) : deliver(tile, done);
  }
}

LongRange TileReducer::slice_of(int share, const Tile& tile, std::int64_t done) const {
  if (share >= shares_) return {};
  return LongRange{0, tile.size()}.part(share, shares_).slice(done, slice_);
}

void TileReducer::add_over_nodes(const Tile& tile, const Window& sums, std::int64_t done,
                                 std::int64_t width) {
  SharedMemoryGroup& node = context_.node();
  total_sums_.resize(width * basis_.size());
  own_sums_.assign(total_sums_.size() * node.count(), 0);
  std::int32_t* out = own_sums_.data();
  for (int other = 0; other < node.count(); ++other) {
    const LongRange entries = slice_of(node.rank() * node.count() + other, tile, done);
    for (int prime = 0; prime < basis_.size(); ++prime, out += width) {
      std::copy_n(sums.plane(prime) + entries.first, entries.size, out);
    }
  }
  node.reduce_scatter(own_sums_, total_sums_);
}

template <class Residue>
void TileReducer::restore(const Tile& tile, LongRange entries, const Residue* residues,
                          std::int64_t stride) {
  const double flops = reconstructors_[0].flops_per_entry() + kFlopsPerEntry;
  context_.run(flops * static_cast<double>(entries.size), [&](int thread) {
    CrtReconstructor& reconstructor = reconstructors_[thread];
    const LongRange own = LongRange{0, entries.size}.part(thread, context_.threads());
    for (std::int64_t done = 0; done < own.size; done += kBatch) {
      const LongRange batch = own.slice(done, kBatch);
      reconstructor.restore(residues + batch.first, stride, batch.size);
      int slot = 0;
      const auto round = [&](std::int64_t row, std::int64_t col) {
        const std::int64_t exponent =
            factors_.left.scales[row] + factors_.right.scales[col] - 2 * basis_.integer_bits;
        assign_rounded(&restored_[(batch.first + slot) * words_], factors_.precision,
                       reconstructor.number(slot, exponent));
        ++slot;
      };
      tile.for_entries(entries.slice(batch.first, batch.size), round);
    }
  });
}

void TileReducer::deliver(const Tile& tile, std::int64_t done) {
  const Cluster& cluster = context_.cluster();
  std::vector<std::span<const std::byte>> outgoing(cluster.size());
  std::fill_n(outgoing.begin(), keepers_, std::as_bytes(std::span(restored_)));

  const int senders = cluster.rank() < keepers_ ? cluster.size() : 0;
  std::vector<LongRange> slices(senders);
  std::int64_t total = 0;
  for (int rank = 0; rank < senders; ++rank) {
    slices[rank] = slice_of(share_of_rank_[rank], tile, done);
    total += slices[rank].size;
  }
  received_.resize(total * words_);
  std::vector<std::span<std::byte>> incoming(cluster.size());
  std::span<Limb> rest = received_;
  for (int rank = 0; rank < senders; ++rank) {
    incoming[rank] = std::as_writable_bytes(rest.first(slices[rank].size * words_));
    rest = rest.subspan(slices[rank].size * words_);
  }
  cluster.exchange(outgoing, incoming);

  context_.run(kFlopsPerEntry * static_cast<double>(total), [&](int thread) {
    const Limb* words = received_.data();
    for (const LongRange& slice : slices) {
      const LongRange own = slice.part(thread, context_.threads());
      store(tile, own, words + (own.first - slice.first) * words_);
      words += slice.size * words_;
    }
  });
}

void TileReducer::scatter(const Tile& tile, LongRange entries) {
  const Cluster& cluster = context_.cluster();
  const auto place_of = [this](Index row, Index col) {
    const Index i = tiles_->tile_of(row);
    const Index j = tiles_->tile_of(col);
    return tiles_->tile(i, j).at(row - tiles_->range(i).first, col - tiles_->range(j).first);
  };
  // Each entry travels behind its row and column.
  std::vector<std::vector<Limb>> outgoing(cluster.size());
  const Limb* words = restored_.data();
  tile.for_entries(entries, [&](std::int64_t wide_row, std::int64_t wide_col) {
    const auto row = static_cast<Index>(wide_row);
    const auto col = static_cast<Index>(wide_col);
    const int owner = tiles_->owner(tiles_->tile_of(row), tiles_->tile_of(col));
    if (owner == cluster.rank()) {
      std::copy_n(words, words_, place_of(row, col));
    } else {
      std::vector<Limb>& message = outgoing[owner];
      message.insert(message.end(), {static_cast<Limb>(row), static_cast<Limb>(col)});
      message.insert(message.end(), words, words + words_);
    }
    words += words_;
  });
  for (const std::vector<Limb>& message : exchange_lists(cluster, outgoing)) {
    for (auto at = message.begin(); at != message.end(); at += 2 + words_)
      std::copy_n(at + 2, words_, place_of(static_cast<Index>(at[0]), static_cast<Index>(at[1])));
  }
}

void TileReducer::store(const Tile& tile, LongRange entries, const Limb* words) {
  tile.for_entries(entries, [&](std::int64_t row, std::int64_t col) {
    const auto i = static_cast<Index>(row);
    const auto j = static_cast<Index>(col);
    std::copy_n(words, words_, product_.words(i, j));
    if (factors_.is_symmetric()) std::copy_n(words, words_, product_.words(j, i));
    words += words_;
  });
}

}  // namespace infimum::bigfloat
