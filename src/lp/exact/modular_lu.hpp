#pragma once

#include <vector>

#include "lp/exact/program.hpp"
#include "lp/exact/residues.hpp"

namespace infimum::lp::exact {

/// Sparse LU factors of a square matrix modulo kPrime. Any nonzero is a sound pivot, so they are
/// chosen for sparsity alone.
class ModularLu {
 public:
  ModularLu(const IntegerMatrix& matrix, Effort& effort);

  /// The columns that depend on the others, and as many rows without a pivot. Solves need none.
  [[nodiscard]] const std::vector<Index>& dependent_cols() const { return dependent_cols_; }
  [[nodiscard]] const std::vector<Index>& spare_rows() const { return spare_rows_; }
  [[nodiscard]] std::int64_t nonzeros() const { return std::ssize(lower_) + std::ssize(upper_); }

  /// result = M⁻¹ rhs, or M⁻ᵀ rhs. Both overwrite `rhs`.
  void ftran(std::vector<Residue>& rhs, std::vector<Residue>& result) const;
  void btran(std::vector<Residue>& rhs, std::vector<Residue>& result) const;

 private:
  class Elimination;
  struct Term {
    Multiplier value;
    Index index;
  };
  /// Row `row` was subtracted from the rows of its part of lower_. The rest of it is in upper_.
  struct Pivot {
    Index row;
    Index col;
    Multiplier inverse;
    std::size_t lower_begin;
    std::size_t lower_end;
    std::size_t upper_begin;
    std::size_t upper_end;
  };

  std::vector<Pivot> pivots_;
  std::vector<Term> lower_;
  std::vector<Term> upper_;
  std::vector<Index> dependent_cols_;
  std::vector<Index> spare_rows_;
};

}  // namespace infimum::lp::exact
