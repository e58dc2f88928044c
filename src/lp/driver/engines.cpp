#include "lp/driver/engines.hpp"

#include <algorithm>
#include <utility>

#include "lp/barrier/barrier.hpp"
#include "lp/driver/method_choice.hpp"
#include "lp/model/start_basis.hpp"
#include "lp/simplex/simplex.hpp"
#include "lp/simplex/step_limit.hpp"
#include "lp/tableau/tableau.hpp"

namespace infimum::lp {
namespace {

constexpr RetryPolicy kFirstAttempt{.scaled = true, .resumes = true, .tolerance_share = 0.1};
/// Double precision cannot honour less, and pivoting gains nothing from more.
constexpr double kTightestTolerance = 1e-12;
constexpr double kLoosestTolerance = 1e-6;
constexpr Index kRowsPerRefinementStep = 50;

std::vector<double> point_nearest_to_zero(const LinearProgram& lp) {
  std::vector<double> x(lp.cols());
  for (Index j = 0; j < lp.cols(); ++j) x[j] = std::clamp(0.0, lp.col_lower[j], lp.col_upper[j]);
  return x;
}

EngineSettings settings_of(const LpOptions& options, const RetryPolicy& policy) {
  const auto tolerance = [&options](double share) {
    return std::clamp(share * options.tolerance, kTightestTolerance, kLoosestTolerance);
  };
  return {.primal_tolerance = tolerance(policy.tolerance_share),
          .dual_tolerance = tolerance(policy.tolerance_share),
          .negligible_infeasibility =
              tolerance(policy.careful ? policy.tolerance_share : kFirstAttempt.tolerance_share),
          .variant = options.variant,
          .threads = options.threads,
          .careful = policy.careful};
}

}  // namespace

EngineSettings first_settings(const LpOptions& options) {
  return settings_of(options, kFirstAttempt);
}

Engines::Engines(const LpOptions& options, double sense, Monitor& monitor, LpResult& record)
    : options_(options),
      sense_(sense),
      monitor_(monitor),
      record_(record),
      budget_(options.threads) {
  if (options.device == "cpu") return;
  try {
    chip_.emplace(device::open_link(options.device), options.device, monitor);
  } catch (const Halt&) {
    // The engine meets the same limit before its first step.
  }
}

LpSolution Engines::run_chosen(LinearProgram model, const WarmStart& start,
                               const AcceptTest& accepts) {
  record_.reduced = {model.rows(), model.cols(), model.matrix.nonzeros()};
  record_.method = chip_ ? LpMethod::tableau : choose_method(model, options_.method);
  if (const auto status = monitor_.expired()) {
    return {.status = *status,
            .x = point_nearest_to_zero(model),
            .basis = fit_basis(model, start.basis.value_or(Basis{}))};
  }
  Run run{record_.method, kFirstAttempt, start, accepts};
  // The barrier method can make no use of a starting basis.
  const bool may_switch = options_.method == LpMethod::automatic &&
                          run.method == LpMethod::simplex &&
                          options_.variant == SimplexVariant::automatic && !start.basis;
  if (!may_switch) return perform(model, run);

  BarrierSwitch barrier_switch(model);
  run.barrier_switch = &barrier_switch;
  LpSolution solution = perform(model, run);
  if (!barrier_switch.is_due()) return solution;
  scaling_.undo(model);
  run.method = record_.method = LpMethod::barrier;
  return perform(model, run);
}

LpSolution Engines::run_simplex(LinearProgram model, const RetryPolicy& policy,
                                const WarmStart& start) {
  return perform(model, {LpMethod::simplex, policy, start});
}

std::optional<DeviceUsage> Engines::device_usage() {
  if (!chip_) return std::nullopt;
  DeviceUsage usage = chip_->usage();
  usage.host_steps = monitor_.iterations() - usage.steps;
  return usage;
}

LpSolution Engines::perform(LinearProgram& model, const Run& run) {
  const Stopwatch clock;
  const std::int64_t before = monitor_.iterations();
  EngineSettings settings = settings_for(run);
  StepLimit limit(model.rows() / kRowsPerRefinementStep);
  if (run.policy.is_refinement) settings.stop_callback = &limit;
  const auto aim =
      run.method == LpMethod::barrier || (run.policy.resumes && run.start.follows_crossover)
          ? Scaling::Aim::largest
          : Scaling::Aim::centre;
  scaling_ = run.policy.scaled && options_.scaling ? Scaling(model, aim) : Scaling();
  monitor_.set_objective_factor(sense_ * scaling_.objective_factor());
  LpSolution solution = run.method == LpMethod::barrier   ? run_barrier(model, run)
                        : run.method == LpMethod::simplex ? solve_simplex(model, settings, monitor_)
                        : chip_ ? solve_on_fpga(model, settings, monitor_, *chip_)
                                : solve_tableau(model, settings, monitor_);
  // A retry that only repairs another engine's answer does not take the credit.
  if (const std::int64_t steps = monitor_.iterations() - before; steps >= before)
    record_.method = run.method;
  scaling_.undo(solution);
  record_.seconds.engine += clock.seconds();
  return solution;
}

EngineSettings Engines::settings_for(const Run& run) const {
  const RetryPolicy& policy = run.policy;
  EngineSettings settings = settings_of(options_, policy);
  settings.threads = budget_.threads();
  if (policy.resumes && run.start.basis) settings.start = &*run.start.basis;
  settings.is_nearly_optimal =
      policy.is_refinement || (policy.resumes && run.start.follows_crossover);
  if (run.method == LpMethod::simplex) settings.stop_callback = run.barrier_switch;
  return settings;
}

LpSolution Engines::run_barrier(const LinearProgram& model, const Run& run) {
  BarrierSettings barrier{.plan = run.barrier_switch != nullptr ? run.barrier_switch->take_plan()
                                                                : std::nullopt};
  if (!options_.crossover && !options_.exact) {
    barrier.accepts_interior = [&](LpSolution solution) {
      scaling_.undo(solution);
      return run.accepts(std::move(solution));
    };
  }
  return solve_barrier(model, settings_for(run), monitor_, std::move(barrier),
                       record_.barrier.emplace());
}

}  // namespace infimum::lp
