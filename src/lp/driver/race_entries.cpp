#include "lp/driver/race_entries.hpp"

#include "base/memory.hpp"
#include "lp/pdhg/search.hpp"
#include "lp/simplex/state.hpp"

namespace infimum::lp {
namespace {

constexpr double kUsualIterations = 35;
/// The simplex always gets this share of the barrier's cost.
constexpr double kLeastShare = 0.2;
/// The work ahead is taken as one pivot for each infeasibility, and this share of the work so far.
constexpr double kSpentWeight = 0.6;
/// Or this share for each pivot a row so far: a simplex that needs many is lost in degeneracy.
constexpr double kWeightPerSweep = 0.4;
/// Flops beyond these lie in large fronts, which all threads share at the speed of BLAS. This much
/// of the plan's cost for each is then saved.
constexpr double kSmallFrontFlops = 2e9;
constexpr double kSavedPerLargeFlop = 0.035;
constexpr double kLookFactor = 1.25;
/// PDHG enters if the barrier's work would pay for this many of its iterations, and may spend this
/// share of that work.
constexpr double kLeastPdhgIterations = 50'000;
constexpr double kPdhgShare = 0.25;
/// If even the plan would pay for this many, PDHG tries its luck for that long.
constexpr double kLeastTrialIterations = 1500;

}  // namespace

RaceEntries::RaceEntries(const LinearProgram& lp, std::function<void(Rivals)> enter)
    : enter_(std::move(enter)),
      barrier_cost_(kUsualIterations * barrier::vector_work(lp.matrix)),
      next_look_(kLeastShare * barrier_cost_ / kLookFactor) {}

Rivals RaceEntries::find_rivals(const SimplexState& state) {
  Rivals rivals;
  try {
    barrier::KktPlan plan =
        barrier::plan_kkt(barrier::BarrierForm(state.lp), state.settings.threads, state.monitor);
    // With the updates that wait for their fronts, and the zeros that those store.
    if (doubles_fit_in_memory(4 * plan.steps.entries)) rivals.plan = std::move(plan);
  } catch (const std::bad_alloc&) {
    // The simplex and PDHG need far less.
  }
  if (rivals.plan) {
    rivals.barrier_work = barrier_cost_ + kUsualIterations * rivals.plan->cost();
    const double large_flops = std::max(rivals.plan->steps.flops - kSmallFrontFlops, 0.0);
    barrier_cost_ = rivals.barrier_work - kUsualIterations * kSavedPerLargeFlop * large_flops;
  } else {
    barrier_cost_ = kInfinity;
  }
  if (rivals.barrier_work >= kLeastPdhgIterations * pdhg::iteration_work(state.lp))
    rivals.pdhg_work = kPdhgShare * rivals.barrier_work;
  return rivals;
}

bool RaceEntries::should_stop(const SimplexState& state) {
  const double spent = state.work();
  if (spent < next_look_) return false;
  const auto steps = static_cast<double>(state.monitor.iterations());
  const double pace = (spent - spent_at_last_look_) / std::max(steps - steps_at_last_look_, 1.0);
  const double ahead =
      pace * (state.primal_infeasibility().count + state.dual_infeasibility().count);
  spent_at_last_look_ = spent;
  steps_at_last_look_ = steps;
  next_look_ = kLookFactor * spent;
  const double weight = std::max(kSpentWeight, kWeightPerSweep * steps / std::max(state.rows, 1));
  const auto is_slower = [&] {
    return spent >= kLeastShare * barrier_cost_ && weight * spent + ahead >= barrier_cost_;
  };
  if (is_slower() && !std::exchange(has_planned_, true)) {
    const double planning = barrier::planning_work(state.lp.matrix);
    if (planning >= kLeastTrialIterations * pdhg::iteration_work(state.lp))
      enter_({.pdhg_work = planning});
    state.monitor.count_work(planning);
    state.monitor.halt_if_expired();
    enter_(find_rivals(state));
  }
  return has_retired_ = is_slower();
}

}  // namespace infimum::lp
