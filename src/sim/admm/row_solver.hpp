#pragma once

#include <functional>

#include "sim/admm/row_admm.hpp"
#include "sim/admm/row_finisher.hpp"

namespace infimum::sim {

/// Keeps rounding from carrying a row's norm past κ.
[[nodiscard]] inline double inner_kappa(const RowSolverOptions& options) {
  return options.kappa * (1 - 1e-12);
}

/// Gets the number of a place and its checked optimum, on any thread.
using OptimumHandler = std::function<void(Index, RowFinisher&)>;

/// Runs ADMM, the finish and the check, with more accuracy for as long as some row fails.
/// Returns the largest residual over all ranks. Throws Halt.
double solve_checked(RowAdmm& admm, std::span<const RowPlace> places, double lambda,
                     const RowSolverOptions& options, L1Context& context,
                     const OptimumHandler& on_optimum);

/// Points by places as the `count` rows of a model, on all ranks.
[[nodiscard]] Rows model_rows(std::span<const RowPlace> places, const Rows& points, Index count,
                              const Cluster& cluster);

}  // namespace infimum::sim
