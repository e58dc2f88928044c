#pragma once

#include "lp/barrier/barrier.hpp"

namespace infimum::lp::barrier {

struct Search {
  enum class End {
    accepted,      ///< By BarrierSettings::judge.
    near_optimum,  ///< Fit for crossover.
    lost,          ///< Most likely there is no optimum.
    halted,
  };

  End end = End::lost;
  Status status = Status::optimal;  ///< Why it halted.
  Interior point;                   ///< The best so far.
};

/// Follows the central path for as long as that leads anywhere.
[[nodiscard]] Search search_interior(const LinearProgram& lp, int threads, Monitor& monitor,
                                     BarrierSettings barrier, BarrierUsage& usage);

}  // namespace infimum::lp::barrier
