#include "l1/l1_context.hpp"

#include <algorithm>

#include "base/memory.hpp"

namespace infimum::l1 {

L1Context::L1Context(const L1Options& options, const Control& control)
    : SolveContext(options, control, options.cluster, BlasThreads::all) {
  double negated =
      -std::min(static_cast<double>(options.memory_limit), static_cast<double>(available_memory()));
  cluster().max({&negated, 1});
  memory_ = -negated;
}

}  // namespace infimum::l1
