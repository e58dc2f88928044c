// From an interior optimum to a basis (Megiddo, 1991; Bixby and Saltzman, 1994).
//
// Each variable is either loose, with a reduced cost of zero, or put on a bound. The first basis
// holds as many loose variables as are independent. Dual pushes then bring the reduced costs of the
// basic variables to zero, and primal pushes bring the loose nonbasic variables to a bound. Neither
// changes the objective, and each takes at most one pivot.
#pragma once

#include <optional>

#include "base/monitor.hpp"
#include "lp/engine.hpp"

namespace infimum::lp {

/// An interior point in terms of the model.
struct Interior {
  std::vector<double> x;
  std::vector<double> y;
  /// By column and then by row: the distance to the nearer bound over that bound's dual. It tends
  /// to zero or to infinity.
  std::vector<double> freedom;
};

/// For a point that comes without the duals of its bounds.
[[nodiscard]] Interior with_freedom(const LinearProgram& lp, std::vector<double> x,
                                    std::vector<double> y);

/// The sparse simplex repairs what the errors of the point leave. lp/engine.hpp has the contract.
[[nodiscard]] LpSolution cross_over(const LinearProgram& lp, Interior interior,
                                    const EngineSettings& settings, Monitor& monitor);
/// The same, but it gives up if the repair takes more work than `patience` and than the pushes. A
/// better point is then the quicker way.
[[nodiscard]] std::optional<LpSolution> try_crossover(const LinearProgram& lp, Interior interior,
                                                      const EngineSettings& settings,
                                                      Monitor& monitor, double patience);

}  // namespace infimum::lp
