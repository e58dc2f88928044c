// Engines: the race of `--method auto`.
#include <algorithm>
#include <deque>
#include <new>
#include <utility>

#include "base/memory.hpp"
#include "lp/driver/engines.hpp"
#include "parallel/race.hpp"

namespace infimum::lp {
namespace {

/// With a core of its own, the barrier method is taken to need at least this share of its predicted
/// work. On one core it waits until the others have spent all of that.
constexpr double kQuickestBarrier = 0.4;

}  // namespace

Engines::Run Engines::race(LinearProgram model, Run simplex) {
  Race race(monitor_, budget_.threads());
  std::deque<Run> rivals;

  const auto enter = [&](LpMethod method, Rivals terms, double least_work) {
    Run& run = rivals.emplace_back(
        Run{method, simplex.policy, simplex.start, simplex.judge, nullptr, std::move(terms)});
    auto own = std::make_shared<LinearProgram>(model);
    simplex.scaling.undo(*own);
    race.enter(
        [this, &run, own](Monitor& monitor) {
          LinearProgram taken = std::move(*own);
          try {
            perform(taken, run, monitor);
          } catch (const std::bad_alloc&) {
            return false;
          }
          // Only the barrier method's failures and iterations are the solve's, as it is the last
          // resort.
          const Status status = run.solution.status;
          if (status == Status::time_limit || status == Status::interrupted) return false;
          return is_definite(status) || run.method == LpMethod::barrier;
        },
        least_work);
  };
  RaceEntries entries(model, [&](Rivals found) {
    try {
      if (found.pdhg_work > 0) enter(LpMethod::pdhg, {.pdhg_work = found.pdhg_work}, 0);
      const double least_work = (budget_.threads() > 1 ? kQuickestBarrier : 1) * found.barrier_work;
      if (found.plan) enter(LpMethod::barrier, std::move(found), least_work);
    } catch (const std::bad_alloc&) {
      rivals.pop_back();  // There is no room for its copy of the model.
    }
  });
  simplex.stop_callback = &entries;
  const std::optional<int> winner = race.run([&](Monitor& monitor) {
    perform(model, simplex, monitor);
    // The rivals' threads have heaps of their own, and cannot reuse what this one has freed.
    if (entries.has_retired()) return_free_memory();
    return !entries.has_retired();
  });
  simplex.stop_callback = nullptr;
  if (winner) return std::move(*winner == 0 ? simplex : rivals[*winner - 1]);
  if (const auto status = monitor_.expired()) {
    const auto stopped = std::ranges::find(rivals.rbegin(), rivals.rend(), *status,
                                           [](const Run& run) { return run.solution.status; });
    if (stopped != rivals.rend()) {
      monitor_.count_iterations(stopped->barrier ? stopped->barrier->iterations
                                                 : stopped->pdhg.value_or(PdhgUsage{}).iterations);
      return std::move(*stopped);
    }
  }
  // The rivals have run out of memory or of threads.
  simplex.scaling.undo(model);
  perform(model, simplex, monitor_);
  return simplex;
}

}  // namespace infimum::lp
