// Loops over long vectors, shared by a pool. The chunks depend on the length alone, and so do sums.
#pragma once

#include <algorithm>
#include <array>
#include <functional>

#include "base/range.hpp"
#include "infimum/sparse_matrix.hpp"
#include "parallel/task_pool.hpp"

namespace infimum {

inline constexpr Index kMostChunks = 32;

/// Calls body(chunk, first, end) for pieces of 0 to `count`, and returns their number.
template <class Body>
Index for_each_chunk(TaskPool& pool, Index count, const Body& body) {
  constexpr Index kLeastChunk = 4096;
  constexpr double kFlopsPerItem = 400;  // In time: these loops wait for memory.
  const Index chunks = std::clamp(count / kLeastChunk, 1, kMostChunks);
  const auto edge = [&](std::int64_t chunk) { return static_cast<Index>(chunk * count / chunks); };
  const auto task = [&](Index chunk) { body(chunk, edge(chunk), edge(chunk + 1)); };
  pool.run(chunks, kFlopsPerItem * count, std::cref(task));
  return chunks;
}

template <class Body>
void for_each_index(TaskPool& pool, Index count, const Body& body) {
  for_each_chunk(pool, count, [&](Index, Index first, Index end) {
    const Body local = body;
    for (Index k = first; k < end; ++k) local(k);
  });
}

/// Calls body(range) for one even part of 0 to `count` for each thread. Not for sums, whose bits
/// would depend on the threads.
template <class Body>
void for_each_share(TaskPool& pool, Index count, double flops, const Body& body) {
  const auto task = [&](Index part) { body(Range{0, count}.part(part, pool.threads())); };
  pool.run(pool.threads(), flops, std::cref(task));
}

/// body(k, total) adds to a Total, which starts as Total{} and has +=.
template <class Total, class Body>
Total total_over(TaskPool& pool, Index count, const Body& body) {
  std::array<Total, kMostChunks> totals;
  const Index chunks = for_each_chunk(pool, count, [&](Index chunk, Index first, Index end) {
    const Body local = body;
    Total total{};
    for (Index k = first; k < end; ++k) local(k, total);
    totals[chunk] = total;
  });
  for (Index chunk = 1; chunk < chunks; ++chunk) totals[0] += totals[chunk];
  return totals[0];
}

}  // namespace infimum
