// From an interior optimum to a basis (Megiddo, 1991; Bixby and Saltzman, 1994).
//
// Each variable is either loose, with a reduced cost of zero, or put on a bound. The first basis
// holds as many loose variables as are independent. Dual pushes then bring the reduced costs of the
// basic variables to zero, and primal pushes bring the loose nonbasic variables to a bound. Neither
// changes the objective, and each takes at most one pivot.
#pragma once

#include "base/monitor.hpp"
#include "lp/barrier/barrier_form.hpp"
#include "lp/engine.hpp"

namespace infimum::lp::barrier {

/// A basis that is optimal but for the errors of the point. Throws Halt.
[[nodiscard]] Basis cross_over(const LinearProgram& lp, const Interior& interior,
                               const EngineSettings& settings, Monitor& monitor);

}  // namespace infimum::lp::barrier
