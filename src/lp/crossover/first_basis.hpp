#pragma once

#include "infimum/linear_program.hpp"
#include "infimum/lp_solution.hpp"
#include "parallel/task_pool.hpp"

namespace infimum::lp {

/// A variable with more Interior::freedom is taken to be off its bounds.
inline constexpr double kLooseFreedom = 1;

/// A regular basis with nearly as many of the loose columns and rows as are independent, filled up
/// with other rows. Throws Halt.
[[nodiscard]] Basis first_basis(const SparseMatrix& a, const std::vector<double>& freedom,
                                TaskPool& pool);

}  // namespace infimum::lp
