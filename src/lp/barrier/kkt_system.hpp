// Solves with K, as kkt_plan.hpp lays out. If B holds the columns of K for the eliminated nodes,
// and w is minus the inverse of their diagonal, what is left is K's own part plus B diag(w) Bᵀ.
#pragma once

#include "linalg/ldl/sparse_ldl.hpp"
#include "lp/barrier/kkt_plan.hpp"

namespace infimum::lp::barrier {

class KktSystem final : linalg::LdlSource {
 public:
  /// `diagonal` holds -G and H whenever factor() is called.
  KktSystem(const BarrierForm& form, const KktPlan& plan, std::span<const double> diagonal,
            TaskPool& pool);

  /// What allocate() will take.
  [[nodiscard]] std::size_t bytes() const { return ldl_.bytes(); }
  void allocate() { ldl_.allocate(); }

  void factor();
  void solve(const double* rhs, double* solution);

 private:
  void load(Index first, const Index* place, const linalg::DenseView& panel) const override;

  TaskPool& pool_;
  linalg::SparseLdl ldl_;
  std::vector<Index> node_of_pivot_;
  std::vector<Index> eliminated_;
  SparseMatrix own_;  ///< K's own part, below the diagonal.
  SparseMatrix b_;    ///< Its columns are sorted.
  SparseMatrix b_by_pivot_;
  std::vector<Index> entry_in_b_;  ///< For each entry of b_by_pivot_.
  std::span<const double> diagonal_;
  std::vector<double> w_;
  std::vector<double> weighted_rhs_;
};

}  // namespace infimum::lp::barrier
