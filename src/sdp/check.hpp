#pragma once

#include "sdp/solver/block_group.hpp"

namespace infimum::sdp {

struct CheckResult {
  Metrics figures;
  bool is_positive = false;
};

/// Recomputes the figures from their definitions, in plain MPFR with 64 more bits, and shares no
/// arithmetic with the iteration. `threads` only runs the blocks. For all ranks to call.
[[nodiscard]] CheckResult check_point(const SampledProgram& program, const SdpPoint& point,
                                      Algebra& threads, const Cluster& cluster,
                                      const SharedBlock& shared = {});

}  // namespace infimum::sdp
