#include "lp/driver/engines.hpp"

#include <algorithm>
#include <utility>

#include "lp/barrier/barrier.hpp"
#include "lp/driver/method_choice.hpp"
#include "lp/fpga/kept_device.hpp"
#include "lp/model/start_basis.hpp"
#include "lp/model/working_form.hpp"
#include "lp/pdhg/device_backend.hpp"
#include "lp/pdhg/pdhg.hpp"
#include "lp/simplex/simplex.hpp"
#include "lp/simplex/step_limit.hpp"
#include "lp/tableau/tableau.hpp"

namespace infimum::lp {
namespace {

/// Double precision cannot honour less, and pivoting gains nothing from more.
constexpr double kTightestTolerance = 1e-12;
constexpr double kLoosestTolerance = 1e-6;
constexpr Index kRowsPerRefinementStep = 50;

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

Engines::Engines(const LpOptions& options, Monitor& monitor, LpResult& record, KeptDevice* kept)
    : options_(options), monitor_(monitor), record_(record), budget_(options.threads), kept_(kept) {
  if (options.device == "cpu") return;
  if (is_opencl(options)) {
    gpu_ = pdhg::open_device(options.device);
    return;
  }
  try {
    const Stopwatch clock;
    chip_.emplace(channel_for(options.device, kept), monitor);
    chip_->usage().wait_seconds = clock.seconds();
  } catch (const Halt&) {
    // The engine meets the same limit before its first step.
  }
}

/// `work` returns a finished Run.
template <class Work>
LpSolution Engines::record(double sense, const Work& work) {
  const Stopwatch clock;
  const std::int64_t before = monitor_.iterations();
  monitor_.set_objective_factor(sense);
  Run run = work();
  // A retry that only repairs another engine's answer does not take the credit.
  if (monitor_.iterations() - before >= before) record_.method = run.method;
  if (run.barrier) record_.barrier = run.barrier;
  if (run.pdhg) record_.pdhg = std::move(run.pdhg);
  record_.seconds.engine += clock.seconds();
  return std::move(run.solution);
}

LpSolution Engines::run_chosen(LinearProgram model, double sense, const WarmStart& start,
                               const Judge& judge) {
  record_.reduced = {model.rows(), model.cols(), model.matrix.nonzeros()};
  record_.method = chip_                 ? LpMethod::tableau
                   : is_opencl(options_) ? LpMethod::pdhg
                                         : choose_method(model, options_.method);
  if (const auto status = monitor_.expired()) {
    return {.status = *status,
            .x = point_nearest_to_zero(model),
            .basis = fit_basis(model, start.basis.value_or(Basis{}))};
  }
  return record(sense, [&] {
    Run run{record_.method, kFirstAttempt, start, judge};
    // The simplex's rivals can make no use of a starting basis.
    if (options_.method == LpMethod::automatic && run.method == LpMethod::simplex &&
        options_.variant == SimplexVariant::automatic && !start.basis) {
      return race(std::move(model), std::move(run));
    }
    perform(model, run, monitor_);
    return run;
  });
}

LpSolution Engines::run_simplex(LinearProgram model, double sense, const RetryPolicy& policy,
                                const WarmStart& start) {
  return record(sense, [&] {
    Run run{LpMethod::simplex, policy, start};
    perform(model, run, monitor_);
    return run;
  });
}

std::optional<DeviceUsage> Engines::device_usage() {
  if (!chip_) return std::nullopt;
  DeviceUsage usage = chip_->usage();
  usage.host_steps = monitor_.iterations() - usage.steps;
  return usage;
}

void Engines::perform(LinearProgram& model, Run& run, Monitor& monitor) {
  if (run.method == LpMethod::pdhg) {
    run.solution = run_pdhg(model, run, monitor);
    return;
  }
  EngineSettings settings = settings_for(run);
  StepLimit limit(model.rows() / kRowsPerRefinementStep);
  if (run.policy.is_refinement) settings.stop_callback = &limit;
  const auto aim =
      run.method == LpMethod::barrier || (run.policy.resumes && run.start.follows_crossover)
          ? Scaling::Aim::largest
          : Scaling::Aim::centre;
  run.scaling = run.policy.scaled && options_.scaling ? Scaling(model, aim) : Scaling();
  monitor.set_objective_factor(monitor.objective_factor() * run.scaling.objective_factor());
  run.solution = run.method == LpMethod::barrier   ? run_barrier(model, run, monitor)
                 : run.method == LpMethod::simplex ? solve_simplex(model, settings, monitor)
                 : chip_ ? solve_on_fpga(model, settings, monitor, *chip_, kept_)
                         : solve_tableau(model, settings, monitor);
  run.scaling.undo(run.solution);
}

EngineSettings Engines::settings_for(const Run& run) const {
  const RetryPolicy& policy = run.policy;
  EngineSettings settings = settings_of(options_, policy);
  settings.threads = budget_.threads();
  if (policy.resumes && run.start.basis) settings.start = &*run.start.basis;
  settings.is_nearly_optimal =
      policy.is_refinement || (policy.resumes && run.start.follows_crossover);
  settings.stop_callback = run.stop_callback;
  return settings;
}

LpSolution Engines::run_barrier(const LinearProgram& model, Run& run, Monitor& monitor) const {
  BarrierSettings barrier{.tolerance = options_.tolerance, .linear_solver = options_.linear_solver};
  if (run.rivals) barrier.plan = std::move(run.rivals->plan);
  if (!wants_vertex()) {
    barrier.judge = [&](LpSolution solution) {
      run.scaling.undo(solution);
      return run.judge(std::move(solution));
    };
  }
  return solve_barrier(model, settings_for(run), monitor, std::move(barrier),
                       run.barrier.emplace());
}

LpSolution Engines::run_pdhg(const LinearProgram& model, Run& run, Monitor& monitor) const {
  const PdhgSettings pdhg{
      .judge = run.judge,
      .interior_tolerance = wants_vertex() ? 0 : options_.tolerance,
      .scales = options_.scaling,
      .most_work = run.rivals ? std::optional(run.rivals->pdhg_work) : std::nullopt,
      .device = gpu_.get(),
      .cluster = options_.cluster};
  return solve_pdhg(model, settings_for(run), monitor, pdhg, run.pdhg.emplace());
}

}  // namespace infimum::lp
