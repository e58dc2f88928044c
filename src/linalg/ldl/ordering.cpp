#include "linalg/ldl/ordering.hpp"

#include <amd.h>
#include <camd.h>
#include <metis.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>
#include <new>
#include <numeric>

#include "base/fork.hpp"

namespace infimum::linalg {
namespace {

static_assert(std::is_same_v<idx_t, Index>, "METIS must be built with 32-bit indices");

/// A hub has this many times the mean degree. Hubs go last: they slow both methods, and mislead
/// METIS.
constexpr double kHubRatio = 20;
constexpr Index kLeastHubDegree = 100;
/// Within parts of about this size, minimum degree does as well as dissection.
constexpr Index kUsualPart = 2000;

/// Some nodes of a graph, and the edges among them.
struct Part {
  Graph graph;
  std::vector<Index> nodes;
};

template <class Keeps>
Part part_of(const Graph& whole, Keeps&& keeps) {
  Part part;
  std::vector<Index> renamed(whole.nodes(), -1);
  for (Index v = 0; v < whole.nodes(); ++v) {
    if (!keeps(v)) continue;
    renamed[v] = static_cast<Index>(part.nodes.size());
    part.nodes.push_back(v);
  }
  for (const Index v : part.nodes) {
    for (const Index neighbour : whole.neighbours(v)) {
      if (renamed[neighbour] >= 0) part.graph.index.push_back(renamed[neighbour]);
    }
    part.graph.close_node();
  }
  return part;
}

/// The least degree of a hub. The hubs may fill in completely, so there must not be too many.
Index hub_degree(const Graph& graph) {
  const auto edges = static_cast<double>(graph.index.size());
  double degree = std::max<double>(kLeastHubDegree, kHubRatio * edges / graph.nodes());
  for (;; degree *= 2) {
    double hubs = 0;
    for (Index v = 0; v < graph.nodes(); ++v) hubs += graph.degree(v) >= degree ? 1 : 0;
    if (hubs * hubs <= edges) return static_cast<Index>(std::min<double>(degree, graph.nodes()));
  }
}

template <class Method>
Elimination order_with_hubs_last(const Graph& graph, Method&& method) {
  if (graph.nodes() == 0) return {};
  const Index limit = hub_degree(graph);
  const Part rest = part_of(graph, [&](Index v) { return graph.degree(v) < limit; });
  std::vector<Index> order(rest.nodes.size());
  std::iota(order.begin(), order.end(), 0);
  if (!rest.graph.index.empty()) method(rest.graph, order.data());
  for (Index& v : order) v = rest.nodes[v];
  for (Index v = 0; v < graph.nodes(); ++v) {
    if (graph.degree(v) >= limit) order.push_back(v);
  }
  std::ranges::stable_sort(order.begin() + std::ssize(rest.nodes), order.end(), {},
                           [&](Index v) { return graph.degree(v); });
  return eliminate(graph, order);
}

/// 0 or 1 for the two sides, and 2 for the separator.
std::vector<Index> bisect(Graph& graph) {
  const ForkGuard no_fork;
  static std::mutex random_numbers;  // METIS seeds and draws from those of the C library.
  const std::scoped_lock lock(random_numbers);
  std::array<Index, METIS_NOPTIONS> options{};
  METIS_SetDefaultOptions(options.data());
  options[METIS_OPTION_SEED] = 1;
  Index nodes = graph.nodes();
  Index separator_size = 0;
  std::vector<Index> side(nodes);
  if (METIS_ComputeVertexSeparator(&nodes, graph.start.data(), graph.index.data(), nullptr,
                                   options.data(), &separator_size, side.data()) != METIS_OK) {
    throw std::bad_alloc();
  }
  return side;
}

/// Raises the stage of the separators' nodes, the more the earlier they are found.
void dissect(Part part, int levels, const StopToken& stop, std::vector<Index>& stage) {
  if (levels == 0 || part.graph.index.empty() || stop.stop_requested()) {
    return;
  }
  const std::vector<Index> side = bisect(part.graph);
  std::array<Part, 2> halves;
  for (const Index half : {0, 1}) {
    halves[half] = part_of(part.graph, [&](Index v) { return side[v] == half; });
    for (Index& v : halves[half].nodes) v = part.nodes[v];
  }
  for (Index v = 0; v < part.graph.nodes(); ++v) {
    if (side[v] == 2) stage[part.nodes[v]] = levels;
  }
  part = {};
  for (Part& half : halves) dissect(std::move(half), levels - 1, stop, stage);
}

int dissection_levels(const Graph& graph) {
  return std::max(std::ilogb(1.0 + 1.0 * graph.nodes() / kUsualPart), 1);
}

}  // namespace

Elimination order_by_degree(const Graph& graph) {
  return order_with_hubs_last(graph, [](const Graph& rest, Index* order) {
    if (amd_order(rest.nodes(), rest.start.data(), rest.index.data(), order, nullptr, nullptr) <
        0) {
      throw std::bad_alloc();
    }
  });
}

Elimination order_by_dissection(const Graph& graph, const StopToken& stop) {
  return order_with_hubs_last(graph, [&](const Graph& rest, Index* order) {
    std::vector<Index> stage(rest.nodes());
    dissect(part_of(rest, [](Index) { return true; }), dissection_levels(rest), stop, stage);
    if (stop.stop_requested()) return;
    for (Index& late : stage) late = std::min(late, rest.nodes() - 1);  // As CAMD demands.
    if (camd_order(rest.nodes(), rest.start.data(), rest.index.data(), order, nullptr, nullptr,
                   stage.data()) < 0) {
      throw std::bad_alloc();
    }
  });
}

double dissection_cost(const Graph& graph) {
  constexpr double kPerEdge = 70;
  constexpr double kPerNode = 700;
  return dissection_levels(graph) *
         (kPerEdge * static_cast<double>(graph.index.size()) + kPerNode * graph.nodes());
}

}  // namespace infimum::linalg
