#pragma once

#include <algorithm>
#include <vector>

#include "linalg/lu/triangle.hpp"

namespace infimum::linalg {

/// Part of a triangle as one run of entries, for descending solves with a dense result. It visits
/// every entry, but without a branch; short lists cost more in mispredictions than in arithmetic.
class FlatSweep {
 public:
  /// Takes the entries of the slots below `slots` whose target lies in [first_target, last_target).
  void assign(const Triangle& triangle, Index slots, Index first_target, Index last_target) {
    links_.resize(static_cast<std::size_t>(triangle.storage()) + 1);
    std::size_t count = 0;
    for (Index slot = slots - 1; slot >= 0; --slot) {
      if (!triangle.feeds(slot)) continue;
      for (const Entry& entry : triangle[slot]) {
        links_[count] = {entry.value, slot, entry.index};
        count += static_cast<std::size_t>(entry.index >= first_target && entry.index < last_target);
      }
    }
    links_.resize(count);
  }

  /// The slot feeds nothing from now on.
  void silence(Index slot) {
    auto link = std::partition_point(links_.begin(), links_.end(),
                                     [&](const Link& other) { return other.source > slot; });
    for (; link != links_.end() && link->source == slot; ++link) link->value = 0;
  }

  template <class Value>
  void solve(Value* x) const {
#pragma GCC unroll 4
    for (const Link& link : links_) x[link.target] -= link.value * x[link.source];
  }

 private:
  struct Link {
    double value;
    Index source;
    Index target;
  };
  std::vector<Link> links_;
};

}  // namespace infimum::linalg
