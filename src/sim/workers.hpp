#pragma once

#include <functional>

#include "parallel/task_pool.hpp"
#include "l1/l1_context.hpp"

namespace infimum::sim {

/// Runs tasks of a millisecond or more on the job's threads. A stop skips the rest, and throws Halt
/// on all ranks, which must all call this.
inline void run_tasks(L1Context& context, Index count, const std::function<void(Index)>& task) {
  constexpr double kTaskFlops = 1e7;
  const Monitor unlimited;
  TaskPool(context.threads(), unlimited).run(count, kTaskFlops * count, [&](Index k) {
    if (!context.monitor().expired()) task(k);
  });
  context.halt_together();
}

}  // namespace infimum::sim
