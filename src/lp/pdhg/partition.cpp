#include "lp/pdhg/partition.hpp"

#include <algorithm>
#include <numeric>

#include "lp/model/renumbering.hpp"

namespace infimum::lp::pdhg {
namespace {

/// A hub has this many times the mean length of its side. It joins everything to everything, so the
/// search does not pass through it.
constexpr double kHubLength = 20;
/// A line is very long beside one with this many times fewer entries, or as many times as there are
/// ranks.
constexpr int kLeastLengthRatio = 8;
/// Updating a line takes as long as this many entries.
constexpr std::int64_t kLineWeight = 2;

LineLists breadth_first_order(const BySide<const SparseMatrix*>& lines) {
  LineLists order;
  BySide<std::vector<bool>> is_seen{std::vector<bool>(lines[kCols]->cols),
                                    std::vector<bool>(lines[kRows]->cols)};
  BySide<std::size_t> done{};
  const auto visit = [&](Side side, Index v) {
    if (!is_seen[side][v]) order[side].push_back(v);
    is_seen[side][v] = true;
  };
  const auto expand = [&](Side side) {
    const SparseMatrix& a = *lines[side];
    const double longest = kHubLength * a.nonzeros() / a.cols;
    for (; done[side] < order[side].size(); ++done[side]) {
      const Index v = order[side][done[side]];
      if (a.length(v) > longest) continue;
      for (Index k = a.start[v]; k < a.start[v + 1]; ++k) visit(other(side), a.index[k]);
    }
  };
  for (const Side side : {kRows, kCols}) {
    for (Index seed = 0; seed < lines[side]->cols; ++seed) {
      for (visit(side, seed); done[side] < order[side].size(); expand(other(side))) expand(side);
    }
  }
  return order;
}

}  // namespace

BySide<int> grid_for(const LinearProgram& lp, int ranks) {
  const auto traffic = [&](int rows) {
    return std::int64_t{lp.cols()} * rows + std::int64_t{lp.rows()} * (ranks / rows);
  };
  int best = 1;
  for (int rows = 2; rows <= ranks; ++rows) {
    if (ranks % rows == 0 && traffic(rows) < traffic(best)) best = rows;
  }
  BySide<int> grid{};
  grid[kRows] = best;
  grid[kCols] = ranks / best;
  return grid;
}

Partition::Partition(const LinearProgram& lp, int ranks) : lp_(lp), entries_(ranks) {
  const SparseMatrix& a = lp.matrix;
  const SparseMatrix by_row = transpose(a);
  const auto order = breadth_first_order({&a, &by_row});
  assign_lines(kCols, a, order[kCols]);
  assign_lines(kRows, by_row, order[kRows]);

  const int width = grid_for(lp, ranks)[kCols];
  const std::int64_t ratio = std::max(kLeastLengthRatio, ranks);
  for (Index j = 0; j < a.cols; ++j) {
    for (Index k = a.start[j]; k < a.start[j + 1]; ++k) {
      const Index i = a.index[k];
      const int of_row = owner_[kRows][i];
      const int of_col = owner_[kCols][j];
      const int rank = a.length(j) >= ratio * by_row.length(i) ? of_row
                       : by_row.length(i) >= ratio * a.length(j)
                           ? of_col
                           : of_row / width * width + of_col % width;
      entries_[rank].push_back({j, k});
    }
  }
}

/// Cuts the order into parts of equal work. The work of a hub is spread over all ranks.
void Partition::assign_lines(Side side, const SparseMatrix& lines,
                             const std::vector<Index>& order) {
  const auto longest = static_cast<std::int64_t>(kHubLength * lines.nonzeros() / lines.cols);
  const auto weight = [&](Index v) {
    return kLineWeight + std::min<std::int64_t>(lines.length(v), longest);
  };
  const std::int64_t total =
      std::transform_reduce(order.begin(), order.end(), std::int64_t{0}, std::plus(), weight);
  owner_[side].resize(lines.cols);
  std::int64_t before = 0;
  for (const Index v : order) {
    owner_[side][v] = static_cast<int>(before * std::ssize(entries_) / total);
    before += weight(v);
  }
  owned_[side].resize(entries_.size());
  for (Index v = 0; v < lines.cols; ++v) {
    std::vector<Index>& own = owned_[side][owner_[side][v]];
    place_[side].push_back(static_cast<Index>(own.size()));
    own.push_back(v);
  }
  local_[side].resize(lines.cols);
}

std::vector<Index> Partition::number_lines(Side side, int rank, GhostPlaces& ghosts) {
  ghosts.resize(entries_.size());
  for (const Entry& entry : entries_[rank]) {
    const Index v = side == kCols ? entry.col : lp_.matrix.index[entry.position];
    if (owner_[side][v] != rank) ghosts[owner_[side][v]].push_back(place_[side][v]);
  }
  std::vector<Index> lines = owned_[side][rank];
  for (std::size_t owner = 0; owner < ghosts.size(); ++owner) {
    std::vector<Index>& places = ghosts[owner];
    std::ranges::sort(places);
    places.erase(std::unique(places.begin(), places.end()), places.end());
    for (const Index place : places) lines.push_back(owned_[side][owner][place]);
  }
  for (Index k = 0; k < std::ssize(lines); ++k) local_[side][lines[k]] = k;
  return lines;
}

Share Partition::take_share(int rank, const LineValues& steps) {
  Share share;
  SparseMatrix& a = share.lp.matrix;
  for (const Side side : kSides) {
    (side == kCols ? a.cols : a.rows) =
        static_cast<Index>(number_lines(side, rank, share.ghosts[side]).size());
    lower_of(share.lp, side) = picked(lower_of(lp_, side), owned_[side][rank]);
    upper_of(share.lp, side) = picked(upper_of(lp_, side), owned_[side][rank]);
    share.steps[side] = picked(steps[side], owned_[side][rank]);
  }
  share.lp.cost = picked(lp_.cost, owned_[kCols][rank]);

  const std::vector<Entry> entries = std::move(entries_[rank]);
  a.start.assign(a.cols + 1, 0);
  for (const Entry& entry : entries) ++a.start[local_[kCols][entry.col] + 1];
  std::partial_sum(a.start.begin(), a.start.end(), a.start.begin());
  std::vector<Index> next = a.start;
  a.index.resize(entries.size());
  a.value.resize(entries.size());
  for (const Entry& entry : entries) {
    const Index k = next[local_[kCols][entry.col]]++;
    a.index[k] = local_[kRows][lp_.matrix.index[entry.position]];
    a.value[k] = lp_.matrix.value[entry.position];
  }
  return share;
}

}  // namespace infimum::lp::pdhg
