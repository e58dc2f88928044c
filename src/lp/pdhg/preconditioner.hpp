// The method's scaling. The model stays as it is, and each line gets a step length of its own: the
// square of the factor that would scale it. That is the same iteration, but repeated numbers stay
// repeated, and residuals are in the model's units.
#pragma once

#include "base/monitor.hpp"
#include "lp/pdhg/side.hpp"

namespace infimum::lp::pdhg {

struct Preconditioner {
  LineValues steps;
  /// An estimate of the scaled matrix's norm. The true one is never above 1.
  double norm = 1;
  /// The scaled costs over the scaled bounds, in norm: a first guess at |y| / |x|.
  double primal_weight = 1;
};

/// Ruiz's equilibration, if `equilibrates`, and then Pock and Chambolle's. Throws Halt.
[[nodiscard]] LineValues equilibrated_steps(const SparseMatrix& a, bool equilibrates,
                                            const Monitor& monitor);
/// Those steps, with the figures that follow from them.
[[nodiscard]] Preconditioner precondition(const LinearProgram& lp, bool equilibrates,
                                          const Monitor& monitor);

}  // namespace infimum::lp::pdhg
