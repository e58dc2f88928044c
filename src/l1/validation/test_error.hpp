#pragma once

#include <span>
#include <vector>

#include "infimum/lasso.hpp"

namespace infimum::l1 {

/// Σ weights[i] (Ax + intercept − b)[i]² / Σ weights[i] for each of `fits`. Of a dense matrix it
/// reads only the rows that have weight, in the columns that the fits use.
[[nodiscard]] std::vector<double> test_errors(const Matrix& a, std::span<const double> b,
                                              std::span<const double> weights,
                                              std::span<const LassoResult> fits);

}  // namespace infimum::l1
