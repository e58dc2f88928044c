#pragma once

#include <optional>
#include <vector>

#include "lp/exact/modular_lu.hpp"

namespace infimum::lp::exact {

/// Solves with a basis, exactly. Singletons are substituted, and the nucleus is lifted.
class BasisSolver {
 public:
  /// `basis` lists one variable for each row. Dependent ones give way to rows' activities.
  BasisSolver(const Program& program, std::vector<Index> basis, Effort& effort);

  [[nodiscard]] const std::vector<Index>& basis() const { return basis_; }
  /// B⁻¹ by_row, by variable, with zeros for those outside the basis.
  [[nodiscard]] FractionVector ftran(std::vector<Fraction> by_row) const;
  /// B⁻ᵀ times the basic entries of by_variable, by row.
  [[nodiscard]] FractionVector btran(const std::vector<Fraction>& by_variable) const;

 private:
  struct Singleton {
    Index variable;
    Index entry;  ///< Its pivot, in the program's matrix.
  };

  /// False if it had to replace variables, and so must run again.
  bool factor();
  void find_singletons();
  void load_nucleus();
  /// The nucleus's unknowns, with its own denominator as the shared one.
  [[nodiscard]] FractionVector solve_nucleus(const std::vector<Fraction>& rhs,
                                             bool transposed) const;

  const Program& program_;
  Effort& effort_;
  std::vector<Index> basis_;
  // In the order of an ftran: row singletons, the nucleus, and column singletons from the last.
  std::vector<Singleton> row_singletons_;
  std::vector<Index> nucleus_rows_;
  std::vector<Index> nucleus_variables_;
  std::vector<Singleton> col_singletons_;
  IntegerMatrix nucleus_;
  std::optional<ModularLu> lu_;
};

}  // namespace infimum::lp::exact
