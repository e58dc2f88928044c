// The search of the tree, in rounds. In a round each worker explores its own nodes for a counted
// amount of work. Then their findings are merged in a fixed order, so time decides nothing.
#pragma once

#include <deque>

#include "mip/search/explorer.hpp"

namespace infimum::mip {

class Tree {
 public:
  /// `root` is at the optimum of the root's relaxation, and stays the first worker.
  Tree(Worker& root, double bound);

  /// False once no node is open. Throws Halt.
  bool run_round(std::int64_t most_nodes, double most_work);
  /// Whether so many columns are fixed by now that presolve would repay the loss of the tree.
  [[nodiscard]] bool wants_restart() const;
  /// Brings every worker's solution to the first, also after a Halt.
  void merge_incumbents();

  /// Of the open nodes, and of those that were left within the gap.
  [[nodiscard]] double bound() const;
  [[nodiscard]] std::int64_t nodes() const;
  // Of the other workers than the first.
  [[nodiscard]] std::int64_t other_iterations() const;
  [[nodiscard]] double other_work() const;

 private:
  void add_workers();
  void deal();
  [[nodiscard]] double heuristic_allowance() const;
  void exchange();

  Worker& root_;
  std::deque<Worker> others_;
  std::vector<Worker*> workers_;
  std::deque<Explorer> explorers_;
  NodeQueue queue_;
  // The root's optimum, which fixes more columns with each better solution.
  std::vector<double> root_x_;
  std::vector<double> root_reduced_costs_;
  double root_objective_;
  double root_work_;
  double last_cutoff_;
};

}  // namespace infimum::mip
