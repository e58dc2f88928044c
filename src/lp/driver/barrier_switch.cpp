#include "lp/driver/barrier_switch.hpp"

#include "base/memory.hpp"
#include "lp/simplex/state.hpp"

namespace infimum::lp {
namespace {

constexpr double kCostOfLuWork = 2;
constexpr double kCostOfPricing = 3;
constexpr double kUsualIterations = 35;
/// An iteration's loops over vectors.
constexpr double kCostPerVariable = 150;
constexpr double kCostPerEntry = 40;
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

}  // namespace

BarrierSwitch::BarrierSwitch(const LinearProgram& lp)
    : barrier_cost_(kUsualIterations * (kCostPerVariable * (1.0 * lp.rows() + lp.cols()) +
                                        kCostPerEntry * lp.matrix.nonzeros())),
      next_look_(kLeastShare * barrier_cost_ / kLookFactor) {}

void BarrierSwitch::make_plan(const SimplexState& state) {
  has_planned_ = true;
  try {
    plan_ =
        barrier::plan_kkt(barrier::BarrierForm(state.lp), state.settings.threads, state.monitor);
    const double large_flops = std::max(plan_->steps.flops - kSmallFrontFlops, 0.0);
    barrier_cost_ += kUsualIterations * (plan_->cost() - kSavedPerLargeFlop * large_flops);
    // With the updates that wait for their fronts, and the zeros that those store.
    if (fits_in_memory(
            static_cast<std::size_t>(std::min(4 * sizeof(double) * plan_->steps.entries, 0x1p62))))
      return;
  } catch (const std::bad_alloc&) {
    // The simplex needs far less.
  }
  plan_.reset();
  barrier_cost_ = kInfinity;
}

bool BarrierSwitch::should_stop(const SimplexState& state) {
  const double spent = kCostOfLuWork * static_cast<double>(state.lu.work()) +
                       kCostOfPricing * static_cast<double>(state.pricer.work());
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
  if (is_slower() && !has_planned_) make_plan(state);
  return is_due_ = is_slower();
}

}  // namespace infimum::lp
