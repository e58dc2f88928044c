#include "mip/presolve/conflict_graph.hpp"

#include <algorithm>

#include "lp/model/renumbering.hpp"

namespace infimum::mip {
namespace {

/// For finding the implications that no clique holds yet.
constexpr double kMostMarkingWork = 3e7;

}  // namespace

ConflictGraph::ConflictGraph(const Domain& domain, std::span<const Implication> implications)
    : model_(domain.model()), bounds_(domain.global_bounds()), marks_(bounds_.size()) {
  members_.rows = static_cast<Index>(bounds_.size());
  for (Index i = 0; i < model_.rows(); ++i) {
    if (model_.lp.row_upper[i] < kInfinity) add_from_row(model_.inequality(i, 1), i);
    if (model_.lp.row_lower[i] > -kInfinity) add_from_row(model_.inequality(i, -1), i);
  }
  cliques_ = transpose(members_);
  Index marked = -1;
  double work = 0;
  for (const auto& [decision, consequence] : implications) {
    if (!is_binary(decision.side) || !is_binary(consequence.side)) continue;
    if (work < -kMostMarkingWork) break;
    if (std::exchange(marked, decision.side) != decision.side) mark_neighbours(marked, work);
    const Index excluded = opposite(consequence.side);
    if (marks_[excluded] != stamp_ && !domain.holds(consequence))
      add(std::array{decision.side, excluded}, -1);
  }
  cliques_ = transpose(members_);
}

bool ConflictGraph::is_binary(Index side) const {
  return model_.is_integer[col_of(side)] != 0 && bounds_[side] + bounds_[opposite(side)] == -1;
}

void ConflictGraph::add(std::span<const Index> clique, Index row) {
  members_.index.insert(members_.index.end(), clique.begin(), clique.end());
  members_.value.resize(members_.index.size());
  members_.start.push_back(static_cast<Index>(members_.index.size()));
  ++members_.cols;
  rows_.push_back(row);
}

/// The heaviest binaries form a clique, for as long as any two of them exceed the slack.
void ConflictGraph::add_from_row(const Inequality& row, Index i) {
  std::vector<std::pair<double, Index>> binaries;
  double slack = row.rhs;
  for (Index k = 0; k < row.size(); ++k) {
    const Index side = side_of(row.index[k], row.value[k] < 0);
    slack -= std::abs(row.value[k]) * bounds_[side];
    if (is_binary(side)) binaries.emplace_back(std::abs(row.value[k]), side);
  }
  if (binaries.size() < 2 || slack == kInfinity) return;
  std::ranges::sort(binaries, std::greater());
  const double limit = slack + kTolerance + kEpsilon * std::abs(row.rhs);
  std::vector<Index> clique{binaries[0].second};
  for (std::size_t k = 1; k < binaries.size() && binaries[k - 1].first + binaries[k].first > limit;
       ++k)
    clique.push_back(binaries[k].second);
  const bool is_whole_row = std::ssize(clique) == row.size() && binaries[0].first <= slack;
  if (clique.size() > 1) add(clique, is_whole_row ? i : -1);
}

void ConflictGraph::mark_neighbours(Index vertex, double& work) {
  ++stamp_;
  for (const Index clique : cliques_of(vertex)) {
    for (const Index other : members(clique)) marks_[other] = stamp_;
    work -= static_cast<double>(members(clique).size()) + 4;
  }
}

void ConflictGraph::extend(std::vector<Index>& clique, double& work) {
  const auto degree = [this](Index vertex) { return cliques_of(vertex).size(); };
  const Index first = std::ranges::min(clique, {}, degree);
  ++stamp_;
  for (const Index vertex : clique) marks_[vertex] = marks_[opposite(vertex)] = stamp_;
  std::vector<Index> candidates;
  for (const Index shared : cliques_of(first)) {
    work -= static_cast<double>(members(shared).size());
    for (const Index other : members(shared)) {
      if (std::exchange(marks_[other], stamp_) != stamp_) candidates.push_back(other);
    }
  }
  for (std::size_t k = 0; !candidates.empty() && work > 0; ++k) {
    if (k == clique.size()) clique.push_back(std::ranges::max(candidates, {}, degree));
    mark_neighbours(clique[k], work);
    std::erase_if(candidates, [&](Index vertex) {
      return marks_[vertex] != stamp_ || col_of(vertex) == col_of(clique[k]);
    });
  }
}

Inequality ConflictGraph::inequality(std::span<const Index> clique) const {
  Inequality row;
  row.rhs = 1;
  for (const Index vertex : clique) {
    row.add(col_of(vertex), sign_of(vertex));
    row.rhs += bounds_[vertex];
  }
  return row;
}

Index merge_cliques(ConflictGraph& graph, LinearProgram& lp, double work) {
  std::vector<Inequality> merged;
  std::vector<bool> is_dropped(lp.rows());
  std::vector<Index> hits(graph.cliques());
  Index dropped = 0;
  const auto can_drop = [&](Index clique) {
    const Index i = graph.row_of(clique);
    return i >= 0 && !is_dropped[i] && std::isinf(lp.row_lower[i]) != std::isinf(lp.row_upper[i]);
  };
  for (Index c = 0; c < graph.cliques() && work > 0; ++c) {
    if (!can_drop(c)) continue;
    std::vector<Index> clique(graph.members(c).begin(), graph.members(c).end());
    graph.extend(clique, work);
    if (clique.size() == graph.members(c).size()) continue;
    std::vector<Index> contained;
    for (const Index vertex : clique) {
      work -= 2 * static_cast<double>(graph.cliques_of(vertex).size());
      for (const Index other : graph.cliques_of(vertex)) {
        if (++hits[other] == std::ssize(graph.members(other)) && can_drop(other))
          contained.push_back(other);
      }
    }
    for (const Index vertex : clique) {
      for (const Index other : graph.cliques_of(vertex)) hits[other] = 0;
    }
    // A longer row in place of one alone would only add entries.
    if (contained.size() < 2) continue;
    for (const Index other : contained) is_dropped[graph.row_of(other)] = true;
    dropped += static_cast<Index>(contained.size()) - 1;
    merged.push_back(graph.inequality(clique));
  }
  for (Index i = 0; i < std::ssize(is_dropped); ++i) {
    if (!is_dropped[i]) continue;
    lp.row_lower[i] = -kInfinity;
    lp.row_upper[i] = kInfinity;
  }
  append_inequalities(lp, merged);
  return dropped;
}

}  // namespace infimum::mip
