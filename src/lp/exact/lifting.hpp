// Exact solutions of linear systems by p-adic lifting (Dixon, 1982): one modular factorisation
// gives one digit of the solution after another, and rational reconstruction turns them into
// fractions.
#pragma once

#include <vector>

#include "lp/exact/modular_lu.hpp"

namespace infimum::lp::exact {

struct LiftedSolution {
  std::vector<Integer> numerators;
  Integer denominator = 1;
};

/// Solves M x = rhs, or Mᵀ x = rhs, for the regular matrix that `lu` holds the factors of.
[[nodiscard]] LiftedSolution solve_by_lifting(const IntegerMatrix& matrix, const ModularLu& lu,
                                              bool transposed, std::vector<Integer> rhs,
                                              Effort& effort);

}  // namespace infimum::lp::exact
