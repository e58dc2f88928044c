// The primal ratio test with Harris's tolerance. In phase 1 it steps past the points where
// infeasible variables become feasible, for as long as the sum of infeasibilities still falls.
#pragma once

#include <vector>

#include "lp/simplex/state.hpp"

namespace infimum::lp {

class PrimalRatioTest {
 public:
  struct Choice {
    enum class Kind { pivot, flip, unbounded };
    Kind kind = Kind::unbounded;
    Index position = -1;
    double pivot = 0;
    bool leaves_at_upper = false;
  };

  /// `column` is the tableau column of `entering`. In phase 1 a basic variable's cost is -1 below
  /// its lower bound, +1 above its upper bound, and 0 between them.
  Choice choose(const SimplexState& state, const linalg::PackedVector& column, Index entering,
                bool phase_one, double least_pivot);

 private:
  struct Breakpoint {
    double ratio;
    double rate;
    Index entry;
    bool at_upper;
  };

  std::vector<Breakpoint> blocking_;  ///< A variable would become infeasible.
  std::vector<Breakpoint> curing_;    ///< A variable becomes feasible.
};

}  // namespace infimum::lp
