#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

#include "infimum/sparse_matrix.hpp"

namespace infimum::lp::presolve {

/// The rows, or the columns, that are still in the model, and those that changed since the rules
/// last saw them. At first that is all of them.
class Worklist {
 public:
  explicit Worklist(Index total) : states_(total, State::waiting), waiting_(total), count_(total) {
    std::iota(waiting_.begin(), waiting_.end(), 0);
    members_ = waiting_;
  }

  [[nodiscard]] Index total() const { return static_cast<Index>(states_.size()); }
  [[nodiscard]] Index count() const { return count_; }
  [[nodiscard]] bool contains(Index line) const { return states_[line] != State::removed; }
  [[nodiscard]] bool has_waiting() const { return !waiting_.empty(); }
  /// In increasing order. Lines removed since the last prune() are still among them.
  [[nodiscard]] const std::vector<Index>& members() const { return members_; }

  void prune() {
    if (std::ssize(members_) == count_) return;
    std::erase_if(members_, [&](Index line) { return !contains(line); });
  }
  void remove(Index line) {
    states_[line] = State::removed;
    --count_;
  }
  void touch(Index line) {
    if (states_[line] != State::seen) return;
    states_[line] = State::waiting;
    waiting_.push_back(line);
  }
  /// Visits the lines that wait now, for as long as `visit` returns true.
  template <class Visit>
  void drain(Visit&& visit) {
    batch_.clear();
    batch_.swap(waiting_);
    for (const Index line : batch_) {
      if (!contains(line)) continue;
      states_[line] = State::seen;
      if (!visit(line)) return;
    }
  }

 private:
  enum class State : std::uint8_t { seen, waiting, removed };

  std::vector<State> states_;
  std::vector<Index> members_;
  std::vector<Index> waiting_;
  std::vector<Index> batch_;
  Index count_;
};

}  // namespace infimum::lp::presolve
