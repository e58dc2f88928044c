#pragma once

#include <array>

#include "mip/search/worker.hpp"

namespace infimum::mip {

/// Shares out the work for heuristics in the tree. The next is the one that has used least work for
/// its successes, so quick ones run often.
class Schedule {
 public:
  /// Workers with different `first` begin with different heuristics.
  explicit Schedule(int first) : first_(first), dives_(first) {}

  /// For a node whose relaxation is at its optimum. No heuristic gets more than `most_work`.
  void run(Worker& worker, double global_bound, double most_work);

  [[nodiscard]] double work() const;
  [[nodiscard]] double success_rate() const;

 private:
  struct Record {
    double work = 0;
    double runs = 0;
    double successes = 0;
  };
  /// The neighbourhoods, in their order, and then diving.
  static constexpr std::size_t kDiving = 3;

  [[nodiscard]] std::size_t choose(bool has_solution) const;

  std::array<Record, kDiving + 1> records_;
  int first_;
  int dives_;
};

}  // namespace infimum::mip
