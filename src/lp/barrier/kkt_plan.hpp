// How to factor K = [-G Aᵀ; A H], where G and H are positive diagonals. Its nodes are the columns
// of A and then the rows. Some nodes, no two of them adjacent, are eliminated by formula:
//
//   normal equations   all columns but the dense ones, which stay as a border
//   augmented system   the short rows that have a slack
//
// The sparse LDLᵀ takes the rest. The form and the ordering with the least predicted cost win.
#pragma once

#include "base/monitor.hpp"
#include "linalg/ldl/elimination.hpp"
#include "lp/barrier/barrier_form.hpp"

namespace infimum::lp::barrier {

/// Calls visit(neighbour, entry) for the entries of K in the column of `node`, off its diagonal.
template <class Visit>
void for_each_entry(const BarrierForm& form, Index node, const Visit& visit) {
  const bool is_col = node < form.a.cols;
  const SparseMatrix& lines = is_col ? form.a : form.by_row;
  const Index line = is_col ? node : node - form.a.cols;
  const Index shift = is_col ? form.a.cols : 0;
  for (Index k = lines.start[line]; k < lines.start[line + 1]; ++k) {
    visit(lines.index[k] + shift, lines.value[k]);
  }
}

struct KktPlan {
  bool is_normal = true;
  bool is_dissected = false;
  std::vector<Index> kept;  ///< The node of K behind each node of the graph.
  linalg::Graph graph;
  linalg::Elimination steps;
  double products = 0;  ///< The multiply-adds that form the matrix.

  /// About the nanoseconds of an iteration's linear algebra.
  [[nodiscard]] double cost() const { return steps.cost() + products; }
};

/// About the nanoseconds of an iteration's loops over vectors and over A.
[[nodiscard]] inline double vector_work(const SparseMatrix& a) {
  constexpr double kPerVariable = 150;
  constexpr double kPerEntry = 40;
  return kPerVariable * (1.0 * a.rows + a.cols) + kPerEntry * a.nonzeros();
}

/// About the nanoseconds that plan_kkt() takes for the normal equations.
[[nodiscard]] double planning_work(const SparseMatrix& a);

/// Chooses the form, ordered by minimum degree. Both functions throw Halt.
[[nodiscard]] KktPlan plan_kkt(const BarrierForm& form, int threads, Monitor& monitor);
/// Tries nested dissection too, unless that takes longer than it could save.
[[nodiscard]] KktPlan with_best_ordering(KktPlan plan, Monitor& monitor);

}  // namespace infimum::lp::barrier
