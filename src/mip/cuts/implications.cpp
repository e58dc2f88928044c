// The cuts that follow from what one setting of an integer implies: cliques and implied bounds.
#include <algorithm>

#include "mip/cuts/separators.hpp"

namespace infimum::mip {
namespace {

constexpr double kLeastCliqueWeight = 1.02;
constexpr double kLeastBoundViolation = 1e-4;

/// The vertices that are set in part, by falling level, and the cliques among them.
struct Support {
  std::vector<Index> vertices;
  std::vector<std::vector<Index>> members;  ///< By clique, as places in `vertices`.
};

Support find_support(const SeparationPoint& point, const ConflictGraph& graph) {
  Support support{.members = std::vector<std::vector<Index>>(graph.cliques())};
  for (const Index j : point.model.integers) {
    if (is_whole(point.values[j])) continue;
    for (const Index vertex : {side_of(j, false), side_of(j, true)}) {
      if (!graph.cliques_of(vertex).empty()) support.vertices.push_back(vertex);
    }
  }
  std::ranges::stable_sort(support.vertices, std::greater(),
                           [&](Index vertex) { return graph.level(vertex, point.values); });
  for (Index k = 0; k < std::ssize(support.vertices); ++k) {
    for (const Index clique : graph.cliques_of(support.vertices[k]))
      support.members[clique].push_back(k);
  }
  return support;
}

}  // namespace

/// Grows a clique from each vertex, always by the highest common neighbour.
void separate_cliques(CutGenerator& generator, ConflictGraph& graph, double most_work) {
  const SeparationPoint& point = generator.point();
  const Support support = find_support(point, graph);
  std::vector<Index> marks(support.vertices.size());
  std::vector<bool> is_covered(support.vertices.size());
  Index stamp = 0;
  const auto neighbours_of = [&](Index k) {
    std::vector<Index> found;
    marks[k] = ++stamp;
    for (const Index clique : graph.cliques_of(support.vertices[k])) {
      generator.work += 10 + 2 * static_cast<double>(support.members[clique].size());
      for (const Index other : support.members[clique]) {
        if (std::exchange(marks[other], stamp) != stamp) found.push_back(other);
      }
    }
    return found;
  };
  for (Index first = 0; first < std::ssize(marks) && generator.work < most_work; ++first) {
    if (is_covered[first]) continue;
    std::vector<Index> places{first};
    std::vector<Index> candidates = neighbours_of(first);
    std::ranges::sort(candidates, std::greater());
    while (!candidates.empty()) {
      places.push_back(candidates.back());
      candidates.pop_back();
      neighbours_of(places.back());
      std::erase_if(candidates, [&](Index k) { return marks[k] != stamp; });
    }
    std::vector<Index> clique;
    double weight = 0;
    for (const Index k : places) {
      clique.push_back(support.vertices[k]);
      weight += graph.level(clique.back(), point.values);
    }
    if (weight < kLeastCliqueWeight) continue;
    for (const Index k : places) is_covered[k] = true;
    double left = most_work - generator.work;
    graph.extend(clique, left);
    generator.work = most_work - left;
    generator.offer(graph.inequality(clique), "a clique cut");
  }
}

void separate_implied_bounds(CutGenerator& generator, std::span<const VariableBound> bounds) {
  const std::vector<double>& x = generator.point().values;
  for (const VariableBound& bound : bounds) {
    if (bound.at(x) - value_of(bound.side, x) < kLeastBoundViolation) continue;
    generator.offer(
        {{{col_of(bound.side), bound.col}, {-sign_of(bound.side), bound.slope}}, -bound.intercept},
        "an implied bound");
  }
}

}  // namespace infimum::mip
