#pragma once

#include "lp/barrier/kkt_solver.hpp"

namespace infimum::lp::barrier {

/// The least-squares solutions of the primal and the dual equations, moved well into the interior
/// (after Mehrotra, 1992). It costs one factorisation.
[[nodiscard]] Point starting_point(const BarrierForm& form, KktSolver& kkt);

}  // namespace infimum::lp::barrier
