#include "linalg/ldl/elimination.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace infimum::linalg {
namespace {

std::vector<Index> elimination_tree(const Graph& graph, std::span<const Index> order) {
  const std::vector<Index> position = inverse_of(order);
  std::vector<Index> parent(order.size(), -1);
  std::vector<Index> shortcut(order.size(), -1);
  for (Index step = 0; step < graph.nodes(); ++step) {
    for (const Index neighbour : graph.neighbours(order[step])) {
      for (Index at = position[neighbour]; at >= 0 && at < step;) {
        if (shortcut[at] < 0) parent[at] = step;
        at = std::exchange(shortcut[at], step);
      }
    }
  }
  return parent;
}

/// A row of L is a subtree. One is added at each of its entries in the matrix, and one is taken off
/// where the paths from two successive entries meet, and at its root. The sum over a step's
/// descendants is then the number of rows that pass through it.
std::vector<Index> count_below(const Graph& graph, const Elimination& steps) {
  const std::vector<Index> position = inverse_of(steps.order);
  std::vector<Index> counts(graph.nodes());
  std::vector<Index> last_entry(graph.nodes(), -1);
  std::vector<Index> merged(graph.nodes());
  std::iota(merged.begin(), merged.end(), 0);
  const auto open_ancestor = [&](Index at) {
    while (merged[at] != at) at = merged[at] = merged[merged[at]];
    return at;
  };
  for (Index step = 0; step < graph.nodes(); ++step) {
    for (const Index neighbour : graph.neighbours(steps.order[step])) {
      const Index row = position[neighbour];
      if (row < step) continue;
      ++counts[step];
      const Index earlier = std::exchange(last_entry[row], step);
      --counts[earlier < 0 ? row : open_ancestor(earlier)];
    }
    if (const Index parent = steps.parent[step]; parent >= 0) {
      merged[step] = parent;
      counts[parent] += counts[step];
    }
  }
  return counts;
}

}  // namespace

std::vector<Index> postorder(std::span<const Index> parent) {
  const auto count = static_cast<Index>(parent.size());
  std::vector<Index> size(count, 1);
  std::vector<Index> heaviest(count, -1);
  for (Index v = 0; v < count; ++v) {
    if (parent[v] < 0) continue;
    size[parent[v]] += size[v];
    if (Index& best = heaviest[parent[v]]; best < 0 || size[v] > size[best]) best = v;
  }
  // Each subtree's range is handed out from its end, except that the heaviest child takes its
  // start.
  std::vector<Index> order(count);
  std::vector<Index> first(count);
  std::vector<Index> free_end(count);
  Index roots_end = count;
  for (Index v = count - 1; v >= 0; --v) {
    const Index up = parent[v];
    first[v] = up < 0              ? roots_end -= size[v]
               : heaviest[up] == v ? first[up]
                                   : free_end[up] -= size[v];
    free_end[v] = first[v] + size[v] - 1;
    order[free_end[v]] = v;
  }
  return order;
}

Elimination eliminate(const Graph& graph, std::span<const Index> order) {
  const std::vector<Index> parent = elimination_tree(graph, order);
  const std::vector<Index> old_step = postorder(parent);
  const std::vector<Index> new_step = inverse_of(old_step);
  Elimination steps;
  for (const Index old : old_step) {
    steps.order.push_back(order[old]);
    steps.parent.push_back(parent[old] < 0 ? -1 : new_step[parent[old]]);
  }
  steps.below = count_below(graph, steps);
  for (const double below : steps.below) {
    steps.entries += below + 1;
    steps.flops += (below + 1) * (below + 1);
  }
  return steps;
}

}  // namespace infimum::linalg
