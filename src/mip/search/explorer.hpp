// One thread's part of the tree. It plunges from a node for as long as the bounds stay promising,
// and then takes another from its own queue.
#pragma once

#include "mip/cuts/node_separator.hpp"
#include "mip/heuristics/schedule.hpp"
#include "mip/search/branching.hpp"
#include "mip/search/node.hpp"

namespace infimum::mip {

class Explorer {
 public:
  struct Assignment {
    double work;
    std::int64_t nodes;
    double global_bound;
    /// If positive, the next node runs a heuristic with this work.
    double heuristic_work = 0;
    bool stores_bases = true;
  };

  /// The worker must be at level 0.
  Explorer(Worker& worker, int number);

  /// Throws Halt, and then still has every open node.
  void explore(const Assignment& assignment);
  /// Moves its nodes to `target`: the queue's, and with `ends_plunge` all but the next.
  void return_nodes(NodeQueue& target, bool ends_plunge);
  [[nodiscard]] bool is_plunging() const { return !plunge_.empty(); }
  [[nodiscard]] double least_bound() const;

  NodeQueue queue;
  std::int64_t nodes = 0;
  Schedule schedule;
  /// The least bound of a node that could be neither solved nor split.
  double least_unresolved = kInfinity;

 private:
  void choose_node();
  /// Returns its children, the preferred one last.
  std::vector<Node> process(Node& node);
  std::vector<Node> tighten_and_branch(Node& node, Status status);
  bool activate(const std::shared_ptr<Path>& path);
  bool descend(std::shared_ptr<Path> path);
  bool deduce(Node& node, std::vector<Literal> literals);
  Status solve();
  void observe_branching(Node& node, double bound, double deductions);
  bool fix_by_reduced_costs(Node& node, const std::vector<double>& x);
  [[nodiscard]] bool wants_cuts(const Node& node) const;
  std::vector<Node> close_or_split(const Node& node, const std::vector<double>& x);
  Branching branch(const std::vector<double>& x, std::vector<Index> candidates, bool may_probe);
  [[nodiscard]] std::vector<Index> orbit(Index col) const;
  std::vector<Node> children(const Node& node, const Branching& branching, double estimate);
  /// The bound this share of the way from the least to the cutoff.
  [[nodiscard]] double part_of_gap(double share) const;

  Worker& worker_;
  std::optional<NodeSeparator> separator_;
  Assignment assignment_{};
  std::vector<Node> plunge_;
  std::vector<std::shared_ptr<Path>> active_;  ///< One for each level of the domain.
  std::shared_ptr<const WarmStart> loaded_;    ///< The relaxation is at this basis, or near it.
  int plunges_ = 0;
  int plunge_length_ = 0;
  double node_work_ = 0;
  double branching_work_ = 0;
  std::int64_t node_iterations_ = 0;
};

}  // namespace infimum::mip
