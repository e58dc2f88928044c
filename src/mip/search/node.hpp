#pragma once

#include <map>
#include <memory>

#include "mip/domain/relaxation.hpp"

namespace infimum::mip {

/// The bounds that lead to a node, as a list that its relatives share.
struct Path {
  Path(std::shared_ptr<Path> above, std::vector<Literal> bounds)
      : parent(std::move(above)),
        literals(std::move(bounds)),
        depth(parent ? parent->depth + 1 : 1) {}
  Path(const Path&) = delete;
  Path& operator=(const Path&) = delete;
  /// Without recursion, which a long path would overflow.
  ~Path() {
    while (parent && parent.use_count() == 1) parent = std::shared_ptr(std::move(parent->parent));
  }

  std::shared_ptr<Path> parent;
  std::vector<Literal> literals;
  int depth;
  bool is_deduced = false;  ///< Or else it is a branching.
};

struct Node {
  std::shared_ptr<Path> path;  ///< Null for the root.
  double bound = -kInfinity;
  double estimate = -kInfinity;            ///< Of its best solution.
  std::shared_ptr<const WarmStart> basis;  ///< Its parent's, or null.
  // How far the branching moved its column, or 0, and from which objective.
  double distance = 0;
  double parent_objective = 0;
};

/// Open nodes, by bound and by estimate. Among equals the newest comes first.
class NodeQueue {
 public:
  [[nodiscard]] bool empty() const { return nodes_.empty(); }
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] double least_bound() const {
    if (empty()) return kInfinity;
    return nodes_.begin()->first.first;
  }
  [[nodiscard]] double greatest_bound() const { return nodes_.rbegin()->first.first; }

  void push(Node node) {
    const Key key{node.bound, --next_};
    by_estimate_.emplace(Key{node.estimate, next_}, node.bound);
    nodes_.emplace(key, std::move(node));
  }
  Node pop_by_bound() { return take(nodes_.begin()); }
  Node pop_by_estimate() {
    const auto& [key, bound] = *by_estimate_.begin();
    return take(nodes_.find({bound, key.second}));
  }
  Node pop_worst() { return take(std::prev(nodes_.end())); }

 private:
  using Key = std::pair<double, std::int64_t>;

  Node take(std::map<Key, Node>::iterator at) {
    by_estimate_.erase({at->second.estimate, at->first.second});
    return std::move(nodes_.extract(at).mapped());
  }

  std::map<Key, Node> nodes_;
  std::map<Key, double> by_estimate_;
  std::int64_t next_ = 0;
};

}  // namespace infimum::mip
