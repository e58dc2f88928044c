// A basis of [A I] whose columns are heavy, as a preconditioner for [A I] W [A I]ᵀ (Schork and
// Gondzio, 2020). With s = √W, no entry s[j] × (B⁻¹N)[p, j] / s[p] should be much above 1. A pivot
// on a larger one raises the volume of B diag(s) by that factor.
#pragma once

#include <span>
#include <vector>

#include "linalg/lu/sparse_lu.hpp"

namespace infimum::lp::barrier {

class WeightedBasis {
 public:
  /// Starts as I. `a` must outlive it.
  WeightedBasis(const SparseMatrix& a, TaskPool& pool);

  /// Pivots until it finds no large entry, and returns true; or until work() reaches `most_work`.
  /// `roots` is s, by column and then by row. Throws Halt.
  bool improve(std::span<const double> roots, double most_work);

  /// In place: from rows to positions by B⁻¹, and back by B⁻ᵀ.
  void ftran(std::span<double> values);
  void btran(std::span<double> values);

  /// The variable at each position.
  [[nodiscard]] const std::vector<Index>& variables() const { return basis_; }
  /// In about nanoseconds, from the start.
  [[nodiscard]] double work() const;

 private:
  void refactor();
  /// The nonbasic variables whose entries in one slice of the positions have a large sum.
  std::vector<Index> candidates(std::span<const double> roots, Index slice, Index slices);
  bool try_pivot(Index v, std::span<const double> roots);
  void pack(std::span<const double> values);
  void unpack(std::span<double> values) const;

  const SparseMatrix& a_;
  TaskPool& pool_;
  linalg::SparseLu lu_;
  std::vector<Index> basis_;
  std::vector<bool> is_basic_;
  double other_work_ = 0;
  linalg::PackedVector vector_;
  linalg::PackedVector rates_;
  linalg::SolveHistory dense_history_{1};
  linalg::SolveHistory column_history_;
  linalg::SolveHistory row_history_;
};

}  // namespace infimum::lp::barrier
