#include "linalg/ldl/front_tree.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace infimum::linalg {
namespace {

constexpr Index kFrontsBetweenPolls = 4096;

/// Whether one front with these stored zeros is quicker than two. The figures are nanoseconds for
/// a factorisation and ten sweeps.
bool merging_pays(double zeros, double height, double child_below) {
  constexpr double kLargestCachedUpdate = 300;
  const double per_update_entry = child_below > kLargestCachedUpdate ? 12 : 1.2;
  const double for_zeros = zeros * (4 + 0.033 * height);
  const double for_a_front = 300 + child_below * (10 + per_update_entry * child_below / 2);
  return for_zeros <= for_a_front;
}

struct Children {
  std::vector<Index> first;
  std::vector<Index> next;

  explicit Children(std::span<const Index> parent)
      : first(parent.size(), -1), next(parent.size(), -1) {
    for (Index v = 0; v < std::ssize(parent); ++v) {
      if (parent[v] >= 0) next[v] = std::exchange(first[parent[v]], v);
    }
  }
};

/// For each step, the last step of its front.
std::vector<Index> amalgamate(const Elimination& steps) {
  const auto count = static_cast<Index>(steps.order.size());
  const Children tree(steps.parent);
  std::vector<Index> head(count);
  std::iota(head.begin(), head.end(), 0);
  std::vector<double> pivots(count, 1);
  std::vector<double> zeros(count);
  std::vector<Index> children;
  for (Index v = 0; v < count; ++v) {
    children.clear();
    for (Index c = tree.first[v]; c >= 0; c = tree.next[c]) children.push_back(c);
    std::ranges::sort(children, std::greater{},
                      [&](Index c) { return std::pair(steps.below[c], c); });
    for (const Index c : children) {
      const double height = pivots[v] + steps.below[v];
      const double added = pivots[c] * (height - steps.below[c]);
      const double total = zeros[v] + zeros[c] + added;
      if (added > 0 && !merging_pays(total, height + pivots[c], steps.below[c])) continue;
      head[c] = v;
      pivots[v] += pivots[c];
      zeros[v] = total;
    }
  }
  for (Index v = count - 1; v >= 0; --v) head[v] = head[head[v]];
  return head;
}

FrontTree arrange_fronts(const Elimination& steps) {
  const std::vector<Index> head = amalgamate(steps);
  std::vector<Index> heads;
  std::vector<Index> group(head.size());
  for (Index v = 0; v < std::ssize(head); ++v) {
    if (head[v] != v) continue;
    group[v] = static_cast<Index>(heads.size());
    heads.push_back(v);
  }
  std::vector<Index> parent;
  parent.reserve(heads.size());
  for (const Index v : heads)
    parent.push_back(steps.parent[v] < 0 ? -1 : group[head[steps.parent[v]]]);
  const std::vector<Index> front_of = inverse_of(postorder(parent));

  FrontTree tree{.order = std::vector<Index>(head.size()),
                 .fronts = std::vector<Front>(heads.size())};
  for (const Index last : head) ++tree.fronts[front_of[group[last]]].pivots;
  for (Index g = 0; g < std::ssize(heads); ++g) {
    tree.fronts[front_of[g]].below = steps.below[heads[g]];
    tree.fronts[front_of[g]].parent = parent[g] < 0 ? -1 : front_of[parent[g]];
  }
  Index pivots = 0;
  std::size_t rows = 0;
  for (Front& front : tree.fronts) {
    front.first = pivots += front.pivots;
    front.rows = std::exchange(rows, rows + front.below);
    front.panel = tree.entries;
    tree.entries += static_cast<std::size_t>(front.height()) * front.pivots;
  }
  for (auto v = std::ssize(head) - 1; v >= 0; --v) {
    tree.order[--tree.fronts[front_of[group[head[v]]]].first] = steps.order[v];
  }
  tree.rows.reserve(rows);
  tree.places.resize(rows);
  return tree;
}

}  // namespace

FrontTree build_fronts(const Graph& graph, const Elimination& steps, const Monitor& monitor) {
  FrontTree tree = arrange_fronts(steps);
  const std::vector<Index> position = inverse_of(tree.order);
  std::vector<Index> parents;
  parents.reserve(tree.fronts.size());
  for (const Front& front : tree.fronts) parents.push_back(front.parent);
  const Children children(parents);
  std::vector<Index> seen_by(graph.nodes(), -1);
  std::vector<Index> place(graph.nodes());
  for (Index f = 0; f < std::ssize(tree.fronts); ++f) {
    if (f % kFrontsBetweenPolls == 0) monitor.halt_if_expired();
    const Front& front = tree.fronts[f];
    const Index end = front.first + front.pivots;
    const auto add = [&](Index row) {
      if (row >= end && std::exchange(seen_by[row], f) != f) tree.rows.push_back(row);
    };
    const auto for_child_rows = [&](auto visit) {
      for (Index c = children.first[f]; c >= 0; c = children.next[c]) {
        for (Index k = 0; k < tree.fronts[c].below; ++k) visit(tree.fronts[c].rows + k);
      }
    };
    for_child_rows([&](std::size_t at) { add(tree.rows[at]); });
    for (Index pivot = front.first; pivot < end; ++pivot) {
      place[pivot] = pivot - front.first;
      for (const Index neighbour : graph.neighbours(tree.order[pivot])) add(position[neighbour]);
    }
    std::ranges::sort(std::span(tree.rows).subspan(front.rows));
    for (Index k = 0; k < front.below; ++k) place[tree.rows[front.rows + k]] = front.pivots + k;
    for_child_rows([&](std::size_t at) { tree.places[at] = place[tree.rows[at]]; });
  }
  return tree;
}

}  // namespace infimum::linalg
