#include "sdp/solver/shared_cholesky.hpp"

#include "bigfloat/dense/serialize.hpp"
#include "parallel/mpi/messages.hpp"

namespace infimum::sdp {
namespace {

/// From this order on, wider tiles pay: BLAS gains more than the idle threads cost.
constexpr Index kLargeOrder = 512;
constexpr Index kSmallTile = 32;
constexpr Index kLargeTile = 128;
/// A pivot with fewer bits than this left of its diagonal entry is rounding error.
constexpr int kLeastPivotBits = 12;

/// Calls work(first row, rows) for the tiles of `panel`, which the ranks take in turn, and gives
/// every rank all the results.
void work_on_tiles(const View& panel, Index tile, SdpContext& context,
                   const std::function<void(Index, Index)>& work) {
  const Cluster& cluster = context.cluster();
  const Index stride = tile * cluster.size();
  const auto rows_from = [&](Index first) { return std::min(tile, panel.rows - first); };
  const Index own_first = tile * cluster.rank();
  const auto count = ceil_div(std::max(0, panel.rows - own_first), stride);
  context.run(static_cast<Index>(count),
              [&](Index k) { work(own_first + k * stride, rows_from(own_first + k * stride)); });
  if (cluster.size() == 1) return;

  std::string own;
  for (Index first = own_first; first < panel.rows; first += stride) {
    bigfloat::pack(own, panel.row_range(first, rows_from(first)));
  }
  const std::vector<std::string> messages = gather_messages(cluster, own);
  for (int rank = 0; rank < cluster.size(); ++rank) {
    std::string_view rest = messages[rank];
    for (Index first = tile * rank; first < panel.rows; first += stride) {
      bigfloat::unpack(rest, panel.row_range(first, rows_from(first)));
    }
  }
}

}  // namespace

std::optional<Index> factor_together(const View& a, SdpContext& context) {
  Algebra& algebra = context.algebra();
  const Index tile = a.rows < kLargeOrder ? kSmallTile : kLargeTile;
  const BigMatrix original = copy_of(a.diagonal());
  for (Index done = 0; done < a.rows; done += tile) {
    const Index width = std::min(tile, a.rows - done);
    const View panel = a.block(done, done, a.rows - done, width);
    const View left = a.block(done, 0, a.rows - done, done);
    work_on_tiles(panel, tile, context, [&](Index first, Index rows) {
      algebra.multiply({panel.row_range(first, rows), left.row_range(first, rows),
                        left.row_range(0, width).transposed(), Update::subtract, first});
    });

    const View corner = panel.row_range(0, width);
    std::optional<Index> failed;
    context.run(1, [&](Index) { failed = algebra.factor(corner); });
    for (Index i = 0; i < failed.value_or(width); ++i) {
      const auto lost =
          View(original).entry(done + i, 0).exponent() + 2 * corner.entry(i, i).exponent();
      if (lost > a.precision - kLeastPivotBits) failed = i;
    }
    if (failed) return done + *failed;

    const View below = panel.row_range(width, panel.rows - width);
    work_on_tiles(below, tile, context, [&](Index first, Index rows) {
      algebra.solve(corner, below.row_range(first, rows).transposed());
    });
  }
  return std::nullopt;
}

}  // namespace infimum::sdp
