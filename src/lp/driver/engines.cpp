#include "lp/driver/engines.hpp"

#include <algorithm>
#include <utility>

#include "lp/barrier/barrier.hpp"
#include "lp/driver/method_choice.hpp"
#include "lp/simplex/simplex.hpp"
#include "lp/simplex/step_limit.hpp"
#include "lp/model/start_basis.hpp"
#include "lp/tableau/tableau.hpp"

namespace infimum::lp {
namespace {

constexpr Attempt kFirstAttempt{.scaled = true, .resumes = true, .tolerance_share = 0.1};
/// Double precision cannot honour less, and pivoting gains nothing from more.
constexpr double kTightestTolerance = 1e-12;
constexpr double kLoosestTolerance = 1e-6;
constexpr Index kRowsPerRefinementStep = 50;

std::vector<double> point_nearest_to_zero(const LinearProgram& lp) {
  std::vector<double> x(lp.cols());
  for (Index j = 0; j < lp.cols(); ++j) x[j] = std::clamp(0.0, lp.col_lower[j], lp.col_upper[j]);
  return x;
}

}  // namespace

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

LpSolution Engines::run_chosen(LinearProgram model, const WarmStart& start, const Judge& accepts) {
  record_.reduced = {model.rows(), model.cols(), model.matrix.nonzeros()};
  record_.method = chip_ ? LpMethod::tableau : choose_method(model, options_.method);
  if (const auto status = monitor_.expired()) {
    return {.status = *status,
            .x = point_nearest_to_zero(model),
            .basis = fit_basis(model, start.basis.value_or(Basis{}))};
  }
  Run run{record_.method, kFirstAttempt, start, accepts};
  // The barrier method can make no use of a starting basis.
  const bool may_hand_over = options_.method == LpMethod::automatic &&
                             run.method == LpMethod::simplex &&
                             options_.variant == SimplexVariant::automatic && !start.basis;
  if (!may_hand_over) return perform(model, run);

  Handover handover(model);
  run.handover = &handover;
  LpSolution solution = perform(model, run);
  if (!handover.is_due()) return solution;
  scaling_.undo(model);
  run.method = record_.method = LpMethod::barrier;
  return perform(model, run);
}

LpSolution Engines::run_simplex(LinearProgram model, const Attempt& attempt,
                                const WarmStart& start) {
  return perform(model, {LpMethod::simplex, attempt, start});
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
  if (run.attempt.is_refinement) settings.rival = &limit;
  const auto aim =
      run.method == LpMethod::barrier || (run.attempt.resumes && run.start.follows_crossover)
          ? Scaling::Aim::largest
          : Scaling::Aim::centre;
  scaling_ = run.attempt.scaled && options_.scaling ? Scaling(model, aim) : Scaling();
  monitor_.set_objective_factor(sense_ * scaling_.objective_factor());
  LpSolution solution = run.method == LpMethod::barrier   ? run_barrier(model, run)
                        : run.method == LpMethod::simplex ? solve_simplex(model, settings, monitor_)
                        : chip_ ? solve_on_chip(model, settings, monitor_, *chip_)
                                : solve_tableau(model, settings, monitor_);
  // A retry that only mends another engine's answer does not take the credit.
  if (const std::int64_t steps = monitor_.iterations() - before; steps >= before)
    record_.method = run.method;
  scaling_.undo(solution);
  record_.seconds.engine += clock.seconds();
  return solution;
}

EngineSettings Engines::settings_for(const Run& run) const {
  const Attempt& attempt = run.attempt;
  const auto tolerance = [this](double share) {
    return std::clamp(share * options_.tolerance, kTightestTolerance, kLoosestTolerance);
  };
  return {.primal_tolerance = tolerance(attempt.tolerance_share),
          .dual_tolerance = tolerance(attempt.tolerance_share),
          .negligible_infeasibility =
              tolerance(attempt.careful ? attempt.tolerance_share : kFirstAttempt.tolerance_share),
          .variant = options_.variant,
          .threads = budget_.threads(),
          .careful = attempt.careful,
          .start = attempt.resumes && run.start.basis ? &*run.start.basis : nullptr,
          .is_nearly_optimal =
              attempt.is_refinement || (attempt.resumes && run.start.follows_crossover),
          .rival = run.method == LpMethod::simplex ? run.handover : nullptr};
}

LpSolution Engines::run_barrier(const LinearProgram& model, const Run& run) {
  BarrierJob job{.plan = run.handover != nullptr ? run.handover->take_plan() : std::nullopt};
  if (!options_.crossover && !options_.exact) {
    job.accepts_interior = [&](LpSolution solution) {
      scaling_.undo(solution);
      return run.accepts(std::move(solution));
    };
  }
  return solve_barrier(model, settings_for(run), monitor_, std::move(job),
                       record_.barrier.emplace());
}

}  // namespace infimum::lp
