#pragma once

#include "lp/barrier/kkt_system.hpp"

namespace infimum::lp::barrier {

/// The least-squares solutions of the primal and the dual equations, moved into the interior and
/// towards the central path (Mehrotra, 1992). It costs one factorisation.
[[nodiscard]] Point starting_point(const BarrierForm& form, KktSystem& kkt);

}  // namespace infimum::lp::barrier
