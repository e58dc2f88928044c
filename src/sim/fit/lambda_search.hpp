#pragma once

#include "sim/admm/row_admm.hpp"

namespace infimum::sim {

/// A λ at which the lasso has about `wanted` nonzeros, by the secant method on rough solves. Trials
/// lie on a coarse grid, so that back ends which round differently still choose the same one.
/// `share` is `wanted` over the network's weights.
[[nodiscard]] double search_lambda(RowAdmm& admm, double wanted, double share);

}  // namespace infimum::sim
