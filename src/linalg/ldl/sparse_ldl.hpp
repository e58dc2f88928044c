// A multifrontal LDLᵀ of a positive definite or quasi-definite matrix (Vanderbei, 1995). Those need
// no pivoting, so the structure is analysed once, and factoring and solving allocate nothing.
#pragma once

#include "linalg/ldl/dense_front.hpp"
#include "linalg/ldl/front_schedule.hpp"

namespace infimum::linalg {

/// The numbers of a matrix whose rows and columns are in the order of the pivots.
class LdlSource {
 public:
  /// Adds each entry (i, first + j) on and below the diagonal to panel(place[i], j). A diagonal
  /// entry must have the sign of its pivot. Several threads call this at once.
  virtual void load(Index first, const Index* place, const DenseView& panel) const = 0;
  virtual ~LdlSource() = default;
};

class SparseLdl {
 public:
  SparseLdl(FrontTree tree, TaskPool& pool);

  /// The node of each pivot.
  [[nodiscard]] const std::vector<Index>& order() const { return tree_.order; }
  /// What allocate() will take.
  [[nodiscard]] std::size_t bytes() const;
  void allocate();

  /// Returns the number of pivots that were lost to rounding; their unknowns will be zero. This
  /// and solve() throw Halt when the pool's monitor expires.
  Index factor(const LdlSource& source);

  /// The right-hand side before solve() and the solution after it, in the order of the pivots.
  [[nodiscard]] std::span<double> vector() { return std::span(x_).first(tree_.order.size()); }
  void solve();

 private:
  struct Workspace {
    std::vector<Index> place;
    std::vector<double> work;
    Index lost = 0;
  };

  [[nodiscard]] std::size_t stack_size() const;
  [[nodiscard]] DenseFront dense(Index f, double* update) const;
  void open(Index f, const DenseFront& front, const LdlSource& source, TaskPool* pool);
  void eliminate(Index f, const DenseFront& front, const LdlSource& source, TaskPool* pool);
  void pass_up(Index f, const DenseFront& front, double* parent_update, const LdlSource& source,
               TaskPool* pool);
  void factor_subtree(const Subtree& subtree, const LdlSource& source);
  void give_subtrees_their_own_rows();
  template <class Visit>
  void for_each_subtree(double flops, const Visit& visit);

  FrontTree tree_;
  TaskPool& pool_;
  FrontSchedule schedule_;
  Index tallest_ = 0;
  double flops_ = 0;
  FrontWorker worker_;
  AlignedArray factor_;
  AlignedArray updates_;  ///< The stacks, and then the subtrees' hand-overs.
  std::vector<double> pivots_;
  /// The unknowns, and then each subtree's own copy of those that it shares with the trunk.
  std::vector<double> x_;
  std::vector<Index> pivot_of_;  ///< By entry of x_.
  std::vector<Workspace> workspaces_;
};

}  // namespace infimum::linalg
