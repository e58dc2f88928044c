#include "lp/pdhg/host_backend.hpp"

#include <algorithm>
#include <functional>

#include "parallel/parallel_for.hpp"

namespace infimum::lp::pdhg {
namespace {

/// Updating a line takes as long as this many entries, and an entry as long as this many flops.
constexpr std::int64_t kEntriesPerUpdate = 2;
constexpr double kFlopsPerSliceEntry = 30;

/// One of `parts` ranges of equal work.
Range even_part(const Slices& matrix, int part, int parts) {
  const auto work_before = [&](const Slice& slice) {
    return slice.indices + kEntriesPerUpdate * (&slice - matrix.slices.data());
  };
  const std::int64_t total =
      std::ssize(matrix.indices) / kSliceLines + kEntriesPerUpdate * matrix.count();
  const auto edge = [&](int k) {
    return static_cast<Index>(
        std::ranges::lower_bound(matrix.slices, total * k / parts, {}, work_before) -
        matrix.slices.begin());
  };
  return {edge(part), edge(part + 1) - edge(part)};
}

bool is_operand(Vector vector) {
  return vector == Vector::current || vector == Vector::next || vector == Vector::step;
}

}  // namespace

HostBackend::HostBackend(Block block, TaskPool& pool, const Cluster& cluster, SliceKernels kernels)
    : block_(std::move(block)),
      pool_(pool),
      cluster_(cluster),
      kernels_(kernels),
      outgoing_(cluster.size()) {
  for (const Side side : kSides) {
    const BlockSide& own = block_[side];
    for (std::size_t v = 0; v < kVectors; ++v)
      vectors_[side][v].resize(is_operand(static_cast<Vector>(v)) ? own.vector_size : own.places());
    for (int part = 0; part < pool.threads(); ++part) {
      parts_[side].push_back({even_part(own.lines, part, pool.threads()),
                              even_part(own.pieces, part, pool.threads())});
    }
    round_flops_ += kFlopsPerSliceEntry / 2 *
                    static_cast<double>(own.lines.indices.size() + own.pieces.indices.size() +
                                        kEntriesPerUpdate * own.places());
  }
}

template <class Task>
void HostBackend::run_rounds(int rounds, const Task& task) {
  pool_.run_rounds(rounds, round_flops_, std::cref(task));
}

void HostBackend::exchange(const Halo& halo, double* vector) {
  if (cluster_.size() == 1) return;
  std::vector<std::span<const std::byte>> from(cluster_.size());
  std::vector<std::span<std::byte>> to(cluster_.size());
  for (int rank = 0; rank < cluster_.size(); ++rank) {
    std::vector<double>& packed = outgoing_[rank];
    packed.resize(halo.sent[rank].size());
    std::ranges::transform(halo.sent[rank], packed.begin(),
                           [vector](Index k) { return vector[k]; });
    from[rank] = std::as_bytes(std::span(packed));
    to[rank] = std::as_writable_bytes(
        std::span(vector + halo.received[rank], vector + halo.received[rank + 1]));
  }
  cluster_.exchange(from, to);
}

void HostBackend::sum_pieces(Side side, Vector from, int part) {
  double* operand = at(other(side), from);
  kernels_.multiply(block_[side].pieces, parts_[side][part].pieces, operand,
                    operand + block_[other(side)].places());
}

void HostBackend::prepare_operand(Side side, Vector from) {
  exchange(block_[other(side)].ghosts, at(other(side), from));
  if (block_[side].pieces.count() > 0)
    run_rounds(1, [&](int, int part) { sum_pieces(side, from, part); });
  exchange(block_[side].piece_sums, at(other(side), from));
}

void HostBackend::iterate(const Stepping& stepping, int count) {
  const auto step = [&](int iteration, Side side, int part) {
    kernels_.step[side](block_[side].lines, parts_[side][part].lines,
                        {at(other(side), Vector::current), at(side, Vector::current),
                         at(side, Vector::anchor), block_[side].steps.data(), stepping.length[side],
                         stepping.share(iteration + (side == kRows ? 1 : 0)), stepping.cost_factor,
                         stepping.bound_factor});
  };
  if (cluster_.size() > 1) {
    for (int half = 0; half < 2 * count; ++half) {
      prepare_operand(kSides[half % 2], Vector::current);
      run_rounds(1, [&](int, int part) { step(half / 2, kSides[half % 2], part); });
    }
    return;
  }
  // Alone, the threads stay together for all the iterations.
  std::vector<std::pair<Side, bool>> phases;
  for (const Side side : kSides) {
    if (block_[side].pieces.count() > 0) phases.emplace_back(side, true);
    phases.emplace_back(side, false);
  }
  const auto period = static_cast<int>(phases.size());
  run_rounds(count * period, [&](int round, int part) {
    const auto [side, is_pieces] = phases[round % period];
    is_pieces ? sum_pieces(side, Vector::current, part) : step(round / period, side, part);
  });
}

void HostBackend::multiply(Side side, Vector from, Vector to) {
  prepare_operand(side, from);
  run_rounds(1, [&](int, int part) {
    kernels_.multiply(block_[side].lines, parts_[side][part].lines, at(other(side), from),
                      at(side, to));
  });
}

inline Line HostBackend::line_at(Side side, Index place, const Stepping& stepping) const {
  const Slices& lines = block_[side].lines;
  const Slice& slice = lines.slices[static_cast<std::size_t>(place) / kSliceLines];
  const auto datum = [&](std::size_t group) {
    return lines.data[group * kSliceLines + static_cast<std::size_t>(place) % kSliceLines];
  };
  return {.lower = stepping.bound_factor * datum(slice.bounds),
          .upper = stepping.bound_factor * datum(slice.bounds + 1),
          .cost = stepping.cost_factor * datum(slice.costs)};
}

void HostBackend::look_ahead(Side side, const Stepping& stepping) {
  const double* current = at(side, Vector::current);
  const double* anchor = at(side, Vector::anchor);
  const double* product = at(side, Vector::product);
  const double* other_product = at(side, Vector::other_product);
  double* next = at(side, Vector::next);
  double* step = at(side, Vector::step);
  const double share = stepping.share();
  for_each_index(pool_, block_[side].places(), [=, this](Index k) {
    const double z = side == kRows ? current[k] : anchored(current[k], anchor[k], share);
    next[k] =
        next_value(side == kRows, line_at(side, k, stepping), z,
                   stepping.length[side] * block_[side].steps[k], product[k], other_product[k]);
    step[k] = next[k] - z;
  });
}

Tally HostBackend::tally(Side side, const Stepping& stepping) {
  struct Total {
    Tally figures{};
    void operator+=(const Total& more) { merge(figures, more.figures); }
  };
  const double* anchor = at(side, Vector::anchor);
  const double* product = at(side, Vector::product);
  const double* other_product = at(side, Vector::other_product);
  const double* next = at(side, Vector::next);
  const double* step = at(side, Vector::step);
  const auto add = [=, this](Index k, Total& total) {
    tally_motion(step[k], next[k] - anchor[k], block_[side].steps[k], total.figures.data());
    tally_line(at_next(side == kRows, line_at(side, k, stepping), next[k], step[k], product[k],
                       other_product[k]),
               total.figures.data());
  };
  return total_over<Total>(pool_, block_[side].places(), add).figures;
}

void HostBackend::restart() {
  for (const Side side : kSides) {
    for_each_chunk(pool_, block_[side].places(), [&](Index, Index first, Index end) {
      for (const Vector copy : {Vector::current, Vector::anchor})
        std::copy(at(side, Vector::next) + first, at(side, Vector::next) + end,
                  at(side, copy) + first);
    });
  }
}

std::vector<double> HostBackend::read(Side side, Vector vector) {
  return block_[side].by_line(at(side, vector));
}

void HostBackend::write_next(Side side, std::span<const double> values) {
  block_[side].by_place(values, at(side, Vector::next));
}

Footprint HostBackend::footprint() {
  return footprint_of(block_);
}

}  // namespace infimum::lp::pdhg
