// The driver: reduce and scale, run an engine, map back, check; and try again, more carefully,
// for as long as the check fails.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "base/monitor.hpp"
#include "base/thread_budget.hpp"
#include "infimum/error.hpp"
#include "infimum/lp_solve.hpp"
#include "lp/barrier/barrier.hpp"
#include "lp/chip/chip_engine.hpp"
#include "lp/derive.hpp"
#include "lp/handover.hpp"
#include "lp/method_choice.hpp"
#include "lp/polish.hpp"
#include "lp/presolve/presolve.hpp"
#include "lp/scaling.hpp"
#include "lp/simplex/simplex.hpp"
#include "lp/start_basis.hpp"
#include "lp/tableau/tableau.hpp"
#include "lp/working_form.hpp"

namespace infimum::lp {
namespace {

struct Attempt {
  bool scaled;
  bool resumes;  ///< From the basis that the attempt before it reached.
  bool careful;
  double tolerance_share;  ///< The engine's tolerances, as a share of the check's.
};

constexpr Attempt kFirstAttempt{.scaled = true, .resumes = true, .tolerance_share = 0.1};
/// These use the sparse simplex, without presolve.
constexpr std::array kRetries{
    Attempt{.scaled = true, .resumes = true, .careful = false, .tolerance_share = 1e-3},
    Attempt{.scaled = false, .resumes = true, .careful = true, .tolerance_share = 1e-2},
    Attempt{.scaled = true, .resumes = true, .careful = true, .tolerance_share = 1e-5},
    Attempt{.scaled = true, .resumes = false, .careful = true, .tolerance_share = 1e-2},
    Attempt{.scaled = false, .resumes = false, .careful = true, .tolerance_share = 1e-3},
};
/// Crossover leaves thousands of violations just within the tolerance, so a tighter one would take
/// very long. In the model's own units, only those that the check objects to are mended.
constexpr Attempt kRetryAfterCrossover{
    .scaled = false, .resumes = true, .careful = false, .tolerance_share = 0.5};
/// Double precision cannot honour less, and pivoting gains nothing from more.
constexpr double kTightestTolerance = 1e-12;
constexpr double kLoosestTolerance = 1e-6;

void require_continuous(const LinearProgram& lp) {
  const auto first = std::find(lp.integer.begin(), lp.integer.end(), true);
  if (first == lp.integer.end()) return;
  throw InputError(fmt::format(
      "the model has {} integer columns, such as {}; --relax solves its linear relaxation",
      std::count(first, lp.integer.end(), true),
      lp.col_name(static_cast<Index>(first - lp.integer.begin()))));
}

/// Runs `work` and adds its time to `total`.
template <class Work>
auto timed(double& total, Work&& work) {
  const Stopwatch clock;
  auto result = work();
  total += clock.seconds();
  return result;
}

class Driver {
 public:
  Driver(const LinearProgram& lp, const LpOptions& options, const Control& control)
      : lp_(lp), options_(options), monitor_(options, control), budget_(options.threads) {
    validate(lp);
    if (!options.relax) require_continuous(lp);
  }

  LpResult run(const Basis* start) {
    connect_device();
    if (start != nullptr) basis_ = fit_basis(lp_, *start);
    bool settled = settle(first_attempt(start == nullptr && options_.presolve));
    if (!settled && follows_crossover_) settled = settle(retry(kRetryAfterCrossover));
    for (const Attempt& attempt : kRetries) {
      if (!settled) settled = settle(retry(attempt));
    }
    if (!settled) withdraw_claim();
    result_.iterations = monitor_.iterations();
    if (chip_) {
      result_.device = chip_->usage();
      result_.device->host_steps = result_.iterations - result_.device->steps;
    }
    result_.seconds.total = monitor_.seconds();
    return std::move(result_);
  }

 private:
  void connect_device() {
    if (options_.device == "cpu") return;
    try {
      chip_.emplace(device::open_link(options_.device), options_.device, monitor_);
    } catch (const Halt&) {
      // The engine meets the same limit before its first step.
    }
  }

  LpSolution first_attempt(bool use_presolve) {
    LinearProgram model = working_form(lp_);
    if (has_crossed_bounds(model)) {
      return {.status = Status::infeasible, .dual_ray = std::vector(lp_.rows(), 0.0)};
    }
    if (!use_presolve || !presolve_can_pay(model)) return run_chosen_engine(std::move(model));

    Presolved reduced =
        timed(result_.seconds.presolve, [&] { return presolve(std::move(model), monitor_); });
    postsolve_ = &reduced.postsolve;
    const LpSolution solution = run_chosen_engine(std::move(reduced.model));
    postsolve_ = nullptr;
    if (reduced.only_conflict && solution.status != Status::infeasible) return first_attempt(false);
    return timed(result_.seconds.postsolve, [&] { return reduced.postsolve.restore(solution); });
  }

  LpSolution retry(const Attempt& attempt) {
    LinearProgram model = working_form(lp_);
    return run_engine(model, LpMethod::simplex, attempt);
  }

  LpSolution run_chosen_engine(LinearProgram model) {
    result_.reduced = {model.rows(), model.cols(), model.matrix.nonzeros()};
    const LpMethod method = result_.method =
        chip_ ? LpMethod::tableau : choose_method(model, options_.method);
    if (const auto status = monitor_.expired()) {
      return {.status = *status,
              .x = point_nearest_to_zero(model),
              .basis = fit_basis(model, basis_.value_or(Basis{}))};
    }
    // The barrier method can make no use of a starting basis.
    const bool may_hand_over = options_.method == LpMethod::automatic &&
                               method == LpMethod::simplex &&
                               options_.variant == SimplexVariant::automatic && !basis_;
    if (!may_hand_over) return run_engine(model, method, kFirstAttempt);

    Handover handover(model);
    LpSolution solution = run_engine(model, method, kFirstAttempt, &handover);
    if (!handover.is_due()) return solution;
    scaling_.undo(model);
    return run_engine(model, result_.method = LpMethod::barrier, kFirstAttempt, &handover);
  }

  /// Leaves `model` scaled.
  LpSolution run_engine(LinearProgram& model, LpMethod method, const Attempt& attempt,
                        Handover* handover = nullptr) {
    const Stopwatch clock;
    const std::int64_t before = monitor_.iterations();
    const auto aim = method == LpMethod::barrier || (attempt.resumes && follows_crossover_)
                         ? Scaling::Aim::largest
                         : Scaling::Aim::centre;
    scaling_ = attempt.scaled && options_.scaling ? Scaling(model, aim) : Scaling();
    monitor_.set_objective_factor(sense_sign(lp_) * scaling_.objective_factor());
    const auto engine_tolerance = [&](double share) {
      return std::clamp(share * options_.tolerance, kTightestTolerance, kLoosestTolerance);
    };
    const EngineSettings settings{
        .primal_tolerance = engine_tolerance(attempt.tolerance_share),
        .dual_tolerance = engine_tolerance(attempt.tolerance_share),
        .negligible_infeasibility = engine_tolerance(
            attempt.careful ? attempt.tolerance_share : kFirstAttempt.tolerance_share),
        .variant = options_.variant,
        .threads = budget_.threads(),
        .careful = attempt.careful,
        .start = attempt.resumes && basis_ ? &*basis_ : nullptr,
        .is_nearly_optimal = attempt.resumes && follows_crossover_,
        .rival = method == LpMethod::simplex ? handover : nullptr};
    LpSolution solution = method == LpMethod::barrier   ? run_barrier(model, settings, handover)
                          : method == LpMethod::simplex ? solve_simplex(model, settings, monitor_)
                          : chip_ ? solve_on_chip(model, settings, monitor_, *chip_)
                                  : solve_tableau(model, settings, monitor_);
    // A retry that only mends another engine's answer does not take the credit.
    if (const std::int64_t steps = monitor_.iterations() - before; steps >= before)
      result_.method = method;
    scaling_.undo(solution);
    result_.seconds.engine += clock.seconds();
    return solution;
  }

  LpSolution run_barrier(const LinearProgram& model, const EngineSettings& settings,
                         Handover* handover) {
    BarrierJob job{.plan = handover != nullptr ? handover->take_plan() : std::nullopt};
    if (!options_.crossover) {
      job.accepts_interior = [this](LpSolution solution) {
        scaling_.undo(solution);
        if (postsolve_ != nullptr) solution = postsolve_->restore(solution);
        put_in_users_terms(solution);
        return polish_and_check(lp_, solution, options_.tolerance).passed;
      };
    }
    return solve_barrier(model, settings, monitor_, std::move(job), result_.barrier.emplace());
  }

  void put_in_users_terms(LpSolution& solution) const {
    for (double& dual : solution.y) dual = sense_sign(lp_) * dual + 0.0;  // + 0.0 turns -0 into 0.
    derive_values(lp_, solution);
  }

  /// Takes an answer to the working form as the result. False if another attempt is called for.
  bool settle(LpSolution solution) {
    if (result_.barrier)
      follows_crossover_ = solution.status == Status::optimal && !solution.basis.empty();
    if (!solution.basis.empty()) basis_ = fit_basis(lp_, solution.basis);
    if (solution.status == Status::infeasible) solution.x.clear();
    if (solution.status == Status::infeasible || solution.status == Status::unbounded) {
      solution.basis = {};
    }
    if (solution.status != Status::optimal) solution.y.clear();
    put_in_users_terms(solution);
    if (is_definite(solution.status)) {
      result_.evidence = timed(result_.seconds.check,
                               [&] { return polish_and_check(lp_, solution, options_.tolerance); });
    }
    static_cast<LpSolution&>(result_) = std::move(solution);
    return is_definite(result_.status) ? result_.evidence.passed
                                       : result_.status != Status::numerical_trouble;
  }

  void withdraw_claim() {
    result_.status = Status::numerical_trouble;
    result_.y.clear();
    result_.reduced_costs.clear();
    result_.primal_ray.clear();
    result_.dual_ray.clear();
  }

  const LinearProgram& lp_;
  const LpOptions& options_;
  Monitor monitor_;
  ThreadBudget budget_;
  std::optional<device::Chip> chip_;
  std::optional<Basis> basis_;
  const Postsolve* postsolve_ = nullptr;  ///< While an engine works on the presolved model.
  Scaling scaling_;
  /// `basis_` stems from the barrier method, and was called optimal.
  bool follows_crossover_ = false;
  LpResult result_;
};

}  // namespace
}  // namespace infimum::lp

namespace infimum {

LpResult solve(const LinearProgram& lp, const LpOptions& options, const Control& control) {
  validate(options);
  return lp::Driver(lp, options, control).run(nullptr);
}

LpResult solve_from(const LinearProgram& lp, const Basis& start, const LpOptions& options,
                    const Control& control) {
  validate(options);
  return lp::Driver(lp, options, control).run(&start);
}

}  // namespace infimum
