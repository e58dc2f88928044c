#include "lp/pdhg/block.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "base/range.hpp"
#include "parallel/mpi/messages.hpp"

namespace infimum::lp::pdhg {
namespace {

/// A longer line would pad its slice with many zeros, and keep one GPU thread busy alone.
constexpr Index kLongestWholeLine = 256;
constexpr Index kLeastPiece = 64;

/// The lines of one slice, as they are gathered.
class SliceWriter {
 public:
  void add(Index lane, Index index, double value) {
    const std::size_t at = lengths_[lane]++ * kSliceLines + lane;
    if (at >= values_.size()) {
      // Padding reads what the line that made it reads, and so touches no other memory.
      indices_.resize(values_.size() + kSliceLines, index);
      values_.resize(indices_.size());
    }
    indices_[at] = index;
    values_[at] = value;
  }
  void describe(Index lane, double lower, double upper, double cost) {
    bounds_[lane] = lower;
    bounds_[kSliceLines + lane] = upper;
    costs_[lane] = cost;
  }

  /// fill(lane, line) adds each line of `order` that is no padding. For one use.
  template <class Fill>
  Slices write(std::span<const Index> order, std::span<const Index> lengths, const Fill& fill) {
    Slices result;
    result.indices.reserve(padded_entries(order, lengths));
    result.slices.reserve(order.size() / kSliceLines);
    for (; !order.empty(); order = order.subspan(kSliceLines)) {
      for (Index lane = 0; lane < kSliceLines && order[lane] >= 0; ++lane) fill(lane, order[lane]);
      close_slice(result);
    }
    result.values = std::move(all_values_).release();
    result.data = std::move(all_data_).release();
    return result;
  }

 private:
  static std::size_t padded_entries(std::span<const Index> order, std::span<const Index> lengths) {
    std::size_t total = 0;
    for (; !order.empty(); order = order.subspan(kSliceLines)) {
      Index longest = 0;
      for (const Index v : order.first(kSliceLines))
        longest = std::max(longest, v < 0 ? 0 : lengths[v]);
      total += static_cast<std::size_t>(kSliceLines) * longest;
    }
    return total;
  }

  void note_patterns(Slice& slice) const {
    for (Index k = 0; k < std::min(slice.length, std::numeric_limits<std::uint16_t>::digits); ++k) {
      const auto indices = std::span(indices_).subspan(std::size_t{kSliceLines} * k, kSliceLines);
      const auto has_stride = [&](Index stride) {
        return std::ranges::adjacent_find(
                   indices, [=](Index a, Index b) { return b != a + stride; }) == indices.end();
      };
      if (has_stride(1)) slice.consecutive |= 1U << k;
      if (has_stride(0)) slice.same |= 1U << k;
    }
  }

  void close_slice(Slices& result) {
    result.slices.push_back({.indices = std::ssize(result.indices) / kSliceLines,
                             .values = all_values_.add(values_),
                             .length = static_cast<Index>(values_.size() / kSliceLines),
                             .bounds = static_cast<Index>(all_data_.add(bounds_)),
                             .costs = static_cast<Index>(all_data_.add(costs_))});
    note_patterns(result.slices.back());
    result.indices.insert(result.indices.end(), indices_.begin(), indices_.end());
    indices_.clear();
    values_.clear();
    lengths_ = {};
    bounds_ = {};
    costs_ = {};
  }

  std::array<std::size_t, kSliceLines> lengths_{};
  std::vector<Index> indices_;
  std::vector<double> values_;
  std::array<double, std::size_t{2} * kSliceLines> bounds_{};
  std::array<double, kSliceLines> costs_{};
  SharedRuns all_values_;
  SharedRuns all_data_;
};

/// Where the lines and pieces of one side go, which the other side's slices need to know.
class SidePlan {
 public:
  SidePlan(const SparseMatrix& lines, const GhostPlaces& ghosts, const Cluster& cluster)
      : lines_(lines), owned_(lines.cols), wanted_(exchange_lists(cluster, ghosts)) {
    for (const auto& places : ghosts) owned_ -= static_cast<Index>(places.size());
    for (Index v = 0; v < owned_; ++v) {
      if (lines_.length(v) > kLongestWholeLine) cut(v);
    }
    GhostPlaces targets(ghosts.size());
    Index ghost = owned_;
    for (std::size_t rank = 0; rank < ghosts.size(); ++rank) {
      first_piece_.push_back(static_cast<Index>(pieces_.size()));
      first_ghost_.push_back(ghost - owned_);
      for (const Index place : ghosts[rank])
        targets[rank].insert(targets[rank].end(), cut(ghost++), place);
    }
    first_piece_.push_back(static_cast<Index>(pieces_.size()));
    first_ghost_.push_back(ghost - owned_);
    arriving_ = exchange_lists(cluster, targets);
    order_lines();
  }

  [[nodiscard]] Index first_ghost_place(const SidePlan& other) const {
    return static_cast<Index>(order_.size() + other.piece_order_.size());
  }

  [[nodiscard]] BlockSide build(const LinearProgram& lp, Side side, std::span<const double> steps,
                                const SidePlan& other) const {
    BlockSide block{.order = order_};
    const Index other_ghosts = other.first_ghost_place(*this);
    const auto add_entries = [&](SliceWriter& writer, Index lane, Range entries) {
      for (Index k = entries.first; k < entries.end(); ++k) {
        const Index v = lines_.index[k];
        writer.add(lane, v < other.owned_ ? other.place_[v] : other_ghosts + v - other.owned_,
                   lines_.value[k]);
      }
    };
    SliceWriter pieces;
    block.pieces = pieces.write(piece_order_, piece_lengths_, [&](Index lane, Index p) {
      add_entries(pieces, lane, pieces_[p].entries);
    });
    const SparseMatrix sums = sums_by_line(other, block.piece_sums);
    SliceWriter writer;
    block.lines = writer.write(order_, lengths_, [&](Index lane, Index v) {
      if (lines_.length(v) <= kLongestWholeLine)
        add_entries(writer, lane, {lines_.start[v], lines_.length(v)});
      for (Index k = sums.start[v]; k < sums.start[v + 1]; ++k) writer.add(lane, sums.index[k], 1);
      writer.describe(lane, lower_of(lp, side)[v], upper_of(lp, side)[v],
                      side == kCols ? lp.cost[v] : 0);
    });
    block.steps.reserve(order_.size());
    for (const Index v : order_) block.steps.push_back(v < 0 ? 1 : static_cast<float>(steps[v]));
    block.ghosts = ghost_halo(first_ghost_place(other));
    block.vector_size = block.ghosts.received.back();
    for (const auto& targets : other.arriving_)
      block.vector_size += static_cast<Index>(targets.size());
    return block;
  }

 private:
  struct Piece {
    Index line;
    Range entries;
  };

  /// Returns the number of pieces.
  std::size_t cut(Index v) {
    const std::size_t before = pieces_.size();
    const Index most = lines_.length(v) <= kLongestWholeLine
                           ? kLongestWholeLine
                           : std::max(kLeastPiece, static_cast<Index>(std::sqrt(lines_.length(v))));
    Range{lines_.start[v], lines_.length(v)}.for_parts(most, [&](Range part) {
      pieces_.push_back({v, part});
      piece_lengths_.push_back(part.size);
    });
    return pieces_.size() - before;
  }

  static std::vector<Index> places_in(const std::vector<Index>& order, std::size_t count) {
    std::vector<Index> places(count);
    for (std::size_t place = 0; place < count; ++place)
      places[order[place]] = static_cast<Index>(place);
    return places;
  }

  void order_lines() {
    lengths_.resize(owned_);
    for (Index v = 0; v < owned_; ++v)
      lengths_[v] = lines_.length(v) > kLongestWholeLine ? 0 : lines_.length(v);
    for (Index p = 0; p < first_piece_.front(); ++p) ++lengths_[pieces_[p].line];
    for (const auto& targets : arriving_) {
      for (const Index v : targets) ++lengths_[v];
    }
    order_ = slice_order(lengths_);
    place_ = places_in(order_, owned_);
    piece_order_ = slice_order(piece_lengths_);
  }

  /// Column v lists the places, in the other side's vectors, of the sums that line v adds up.
  SparseMatrix sums_by_line(const SidePlan& other, Halo& halo) const {
    std::vector<Index> places = places_in(piece_order_, pieces_.size());
    for (Index& place : places) place += static_cast<Index>(other.order_.size());
    std::vector<std::pair<Index, Index>> sums;
    sums.reserve(pieces_.size());
    for (Index p = 0; p < first_piece_.front(); ++p) sums.emplace_back(pieces_[p].line, places[p]);
    Index next = other.first_ghost_place(*this) + other.first_ghost_.back();
    for (std::size_t rank = 0; rank < arriving_.size(); ++rank) {
      halo.sent.emplace_back(places.begin() + first_piece_[rank],
                             places.begin() + first_piece_[rank + 1]);
      halo.received.push_back(next);
      for (const Index v : arriving_[rank]) sums.emplace_back(v, next++);
    }
    halo.received.push_back(next);
    std::ranges::sort(sums);
    SparseMatrix by_line{.start = std::vector<Index>(owned_ + 1)};
    for (const auto& [v, place] : sums) {
      ++by_line.start[v + 1];
      by_line.index.push_back(place);
    }
    std::partial_sum(by_line.start.begin(), by_line.start.end(), by_line.start.begin());
    return by_line;
  }

  [[nodiscard]] Halo ghost_halo(Index first_place) const {
    Halo halo{wanted_, first_ghost_};
    for (auto& places : halo.sent) {
      for (Index& v : places) v = place_[v];
    }
    for (Index& place : halo.received) place += first_place;
    return halo;
  }

  const SparseMatrix& lines_;
  Index owned_;
  GhostPlaces wanted_;         ///< The owned lines that are ghosts on each rank.
  GhostPlaces arriving_;       ///< The line of each piece that each rank sends.
  std::vector<Piece> pieces_;  ///< Of owned lines, and then of each rank's.
  std::vector<Index> piece_lengths_;
  std::vector<Index> piece_order_;
  std::vector<Index> first_piece_;  ///< By rank.
  std::vector<Index> first_ghost_;
  std::vector<Index> lengths_;
  std::vector<Index> order_;
  std::vector<Index> place_;
};

}  // namespace

std::vector<double> BlockSide::by_line(const double* placed) const {
  std::vector<double> values(std::ranges::find(order, -1) - order.begin());
  for (std::size_t k = 0; k < values.size(); ++k) values[order[k]] = placed[k];
  return values;
}

void BlockSide::by_place(std::span<const double> values, double* placed) const {
  for (std::size_t k = 0; k < values.size(); ++k) placed[k] = values[order[k]];
}

Footprint footprint_of(const Block& block) {
  Footprint total;
  const auto add = [](std::int64_t& sum, std::size_t bytes) {
    sum += static_cast<std::int64_t>(bytes);
  };
  for (const BlockSide& side : block) {
    const std::size_t places = side.places();
    const std::size_t operand = side.vector_size;
    const std::size_t fixed = side.lines.bytes() + side.pieces.bytes() + sizeof(float) * places;
    std::size_t sent = 0;
    for (const Halo* halo : {&side.ghosts, &side.piece_sums}) {
      for (const auto& list : halo->sent) sent += list.size();
    }
    add(total.bytes,
        fixed + sizeof(double) * (3 * (places + operand) + sent) + sizeof(Index) * (places + sent));
    // `current` is read and written by its own side, and read by the other. The anchor is read.
    add(total.iteration_bytes, fixed + sizeof(double) * (3 * places + operand));
    add(total.sent_bytes, sizeof(double) * sent);
  }
  return total;
}

Block make_block(const LinearProgram& lp, const LineValues& steps,
                 const BySide<GhostPlaces>& ghosts, const Cluster& cluster) {
  const SparseMatrix by_row = transpose(lp.matrix);
  const SidePlan cols(lp.matrix, ghosts[kCols], cluster);
  const SidePlan rows(by_row, ghosts[kRows], cluster);
  return {cols.build(lp, kCols, steps[kCols], rows), rows.build(lp, kRows, steps[kRows], cols)};
}

Block whole_block(const LinearProgram& lp, const LineValues& steps) {
  return make_block(lp, steps, {GhostPlaces(1), GhostPlaces(1)}, single_process());
}

}  // namespace infimum::lp::pdhg
