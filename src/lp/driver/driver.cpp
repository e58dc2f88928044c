// The driver: reduce, run an engine, map back, check; try again, more carefully, for as long as the
// check fails; and turn to rational arithmetic where doubles do not settle the question.
#include "lp/driver/driver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/monitor.hpp"
#include "infimum/lp_solve.hpp"
#include "lp/check/derive.hpp"
#include "lp/check/polish.hpp"
#include "lp/check/scrutiny.hpp"
#include "lp/driver/engines.hpp"
#include "lp/driver/escalation.hpp"
#include "lp/driver/method_choice.hpp"
#include "lp/model/far_bounds.hpp"
#include "lp/model/start_basis.hpp"
#include "lp/model/working_form.hpp"
#include "lp/presolve/dualisation.hpp"
#include "lp/presolve/presolve.hpp"

namespace infimum::lp {
namespace {

/// These use the sparse simplex, without presolve.
constexpr std::array kRetries{
    RetryPolicy{.scaled = true, .resumes = true, .careful = false, .tolerance_share = 1e-3},
    RetryPolicy{.scaled = false, .resumes = true, .careful = true, .tolerance_share = 1e-2},
    RetryPolicy{.scaled = true, .resumes = true, .careful = true, .tolerance_share = 1e-5},
    RetryPolicy{.scaled = true, .resumes = false, .careful = true, .tolerance_share = 1e-2},
    RetryPolicy{.scaled = false, .resumes = false, .careful = true, .tolerance_share = 1e-3},
};
/// Crossover leaves thousands of violations just within the tolerance, so a tighter one would take
/// very long. In the model's own units, only those that the check objects to are repaired.
constexpr RetryPolicy kRetryAfterCrossover{
    .scaled = false, .resumes = true, .careful = false, .tolerance_share = 0.5};
constexpr RetryPolicy kRefinement{
    .scaled = true, .resumes = true, .tolerance_share = 1e-6, .is_refinement = true};

/// In operations on words: about a second, and about a minute.
constexpr std::int64_t kOptionalProofWork = 500'000'000;
constexpr std::int64_t kNeededProofWork = 50'000'000'000;
/// Infeasibility by this share of its terms does not overturn a point within the tolerance.
constexpr double kNegligibleMargin = 1e-9;
/// Nor does any, if a change of the data by this share makes the point feasible.
constexpr double kDataRounding = 1e-14;

/// For a point that is refused although its figures are within the tolerance.
constexpr double kDoubtfulExcess = 2;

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
  Driver(const LinearProgram& lp, const LpOptions& options, Monitor& monitor,
         KeptDevice* kept = nullptr)
      : lp_(lp), options_(options), monitor_(monitor), engines_(options, monitor, result_, kept) {}

  DriverResult run(const Basis* start) {
    if (start != nullptr) start_.basis = fit_basis(lp_, *start);
    return settle(first_attempt(start == nullptr && options_.presolve));
  }

  DriverResult run_after(LpSolution first) {
    result_.reduced = {lp_.rows(), lp_.cols(), lp_.matrix.nonzeros()};
    result_.seconds.engine = monitor_.seconds();
    return settle(std::move(first));
  }

 private:
  DriverResult settle(LpSolution first) {
    take(std::move(first));
    const bool was_retried = is_open();
    if (!is_tiny(lp_)) {
      if (is_open() && start_.follows_crossover) take(retry(kRetryAfterCrossover));
      if (wants_refinement()) refine();
      for (const RetryPolicy& policy : kRetries) {
        if (is_open()) take(retry(policy));
      }
    }
    if (is_open() || (is_accepted() && (options_.exact || is_fragile(lp_, findings_)))) escalate();
    if (is_open()) withdraw_claim(Status::numerical_trouble);
    result_.iterations = monitor_.iterations();
    result_.device = engines_.device_usage();
    result_.seconds.total = monitor_.seconds();
    Basis basis = result_.basis.empty() ? std::move(start_.basis).value_or(Basis{}) : result_.basis;
    return {std::move(result_), std::move(basis), was_retried};
  }

  [[nodiscard]] bool is_accepted() const {
    return is_definite(result_.status) && result_.evidence.passed;
  }
  /// Neither answered nor stopped by a limit.
  [[nodiscard]] bool is_open() const {
    return is_definite(result_.status) ? !result_.evidence.passed
                                       : result_.status == Status::numerical_trouble;
  }

  FarBounds& far_bounds() { return far_bounds_ ? *far_bounds_ : far_bounds_.emplace(lp_); }

  [[nodiscard]] LinearProgram working_model() {
    LinearProgram model = working_form(lp_);
    far_bounds().remove_from(model);
    return model;
  }

  LpSolution first_attempt(bool use_presolve) {
    LpSolution solution = run_chosen(use_presolve);
    while (true) {
      const bool has_new_bounds = far_bounds().restore_for(solution);
      if ((has_new_bounds || needs_pivots_) && solution.status == Status::optimal &&
          !solution.basis.empty()) {
        start_.basis = std::move(solution.basis);
        return retry(has_new_bounds ? kRetries.front() : kFirstAttempt);
      }
      if (!has_new_bounds) return solution;
      solution = run_chosen(use_presolve);
    }
  }

  LpSolution run_chosen(bool use_presolve) {
    LinearProgram model = working_model();
    if (has_crossed_bounds(model)) {
      return {.status = Status::infeasible, .dual_ray = std::vector(lp_.rows(), 0.0)};
    }
    const Judge judge = [this](LpSolution point) { return excess_of(std::move(point)); };
    if (!use_presolve || !presolve_can_pay(model))
      return engines_.run_chosen(std::move(model), sense_sign(lp_), start_, judge);
    std::optional<LpSolution> solution =
        run_presolved(std::move(model), sense_sign(lp_), judge, may_dualise(options_));
    return solution ? std::move(*solution) : run_chosen(false);
  }

  /// Empty if presolve saw a conflict that the engine did not.
  std::optional<LpSolution> run_presolved(LinearProgram model, double sense, const Judge& judge,
                                          bool allows_dual) {
    Presolved reduced =
        timed(result_.seconds.presolve, [&] { return run_presolve(std::move(model), monitor_); });
    const Judge judge_reduced = [&](const LpSolution& point) {
      return judge(reduced.postsolve.restore(point));
    };
    std::optional<LpSolution> solution;
    if (allows_dual && dualisation_pays(reduced.model))
      solution = run_dualised(reduced.model, sense, judge_reduced);
    if (!solution)
      solution = engines_.run_chosen(std::move(reduced.model), sense, start_, judge_reduced);
    if (reduced.only_conflict && solution->status != Status::infeasible) return std::nullopt;
    return timed(result_.seconds.postsolve,
                 [&] { return reduced.postsolve.restore(*solution, &needs_pivots_); });
  }

  /// Empty if the dual does not settle the model.
  std::optional<LpSolution> run_dualised(const LinearProgram& model, double sense,
                                         const Judge& judge) {
    const Dualisation dualisation(model);
    const auto dual = run_presolved(
        dualisation.dual(), -sense,
        [&](const LpSolution& point) { return judge(dualisation.restore(point)); }, false);
    result_.reduced = {model.rows(), model.cols(), model.matrix.nonzeros()};
    if (!dual) return std::nullopt;
    LpSolution solution = dualisation.restore(*dual);
    if (solution.status == Status::numerical_trouble) return std::nullopt;
    result_.is_dualised = true;
    needs_pivots_ = needs_pivots_ || !dualisation.is_vertex(solution.basis);
    return solution;
  }

  LpSolution retry(const RetryPolicy& policy) {
    while (true) {
      LpSolution solution = engines_.run_simplex(working_model(), sense_sign(lp_), policy, start_);
      if (!far_bounds().restore_for(solution)) return solution;
    }
  }

  /// The Judge of lp/engine.hpp.
  [[nodiscard]] double excess_of(LpSolution candidate) const {
    const Findings findings = in_users_terms(candidate);
    const LpEvidence& e = findings.evidence;
    const double excess =
        std::max({e.primal_residual, e.dual_residual, e.gap}) / options_.tolerance;
    if (!findings.is_accepted()) return excess > 1 ? excess : kDoubtfulExcess;
    // A ray, and a tiny model's point, is held against an exact answer afterwards if need be.
    const bool is_safe =
        candidate.status != Status::optimal || is_tiny(lp_) ||
        (!findings.may_hide_cost && findings.objective_risk <= 1 && !is_fragile(lp_, findings));
    return is_safe ? 0 : kDoubtfulExcess;
  }

  /// Turns an answer to the working form into one to the model, and checks it.
  Findings in_users_terms(LpSolution& solution) const {
    if (solution.status == Status::infeasible) solution.x.clear();
    if (solution.status == Status::infeasible || solution.status == Status::unbounded) {
      solution.basis = {};
    }
    if (solution.status != Status::optimal) solution.y.clear();
    for (double& dual : solution.y) dual = sense_sign(lp_) * dual + 0.0;  // + 0.0 turns -0 into 0.
    if (is_definite(solution.status)) return polish_and_check(lp_, solution, options_.tolerance);
    derive_values(lp_, solution);
    return {.verdict = Verdict::rejected, .evidence = {.failure = result_.evidence.failure}};
  }

  /// Makes an engine's answer the result, unless `only_if_better` and it fails the check.
  void take(LpSolution solution, bool only_if_better = false) {
    Basis basis = solution.basis;
    Findings findings = timed(result_.seconds.check, [&] { return in_users_terms(solution); });
    if (only_if_better && !findings.is_accepted()) return;
    if (result_.barrier || result_.pdhg)
      start_.follows_crossover = solution.status == Status::optimal && !basis.empty();
    if (!basis.empty()) start_.basis = fit_basis(lp_, std::move(basis));
    findings_ = std::move(findings);
    result_.evidence = findings_.evidence;
    static_cast<LpSolution&>(result_) = std::move(solution);
  }

  [[nodiscard]] bool wants_refinement() const {
    if (result_.status != Status::optimal || result_.basis.empty()) return false;
    if (!is_accepted() || findings_.may_hide_cost) return true;
    return (findings_.has_wrong_sign ||
            findings_.error > kRefinement.tolerance_share * options_.tolerance) &&
           (options_.exact || is_fragile(lp_, findings_));
  }

  void refine() { take(retry(kRefinement), true); }

  /// An answer that was accepted stands if the work runs out, unless the user wants a proof.
  void escalate() {
    const Stopwatch clock;
    const bool is_optional = is_accepted() && !options_.exact;
    try {
      std::optional<LpSolution> proved = solve_exactly(is_optional);
      if (!proved) throw Halt{Status::numerical_trouble};
      take_proved(std::move(*proved), is_optional);
    } catch (const Halt& halt) {
      if (!is_optional || halt.status != Status::numerical_trouble) withdraw_claim(halt.status);
    }
    result_.seconds.exact = clock.seconds();
  }

  std::optional<LpSolution> solve_exactly(bool is_optional) {
    const std::int64_t most_work = options_.exact ? exact::Effort::kUnlimited
                                   : is_optional  ? kOptionalProofWork
                                                  : kNeededProofWork;
    Escalation escalation(lp_, options_.exact, monitor_, most_work);
    if (result_.status == Status::infeasible || result_.status == Status::unbounded) {
      if (auto proved = escalation.prove_as_given(result_)) return proved;
    }
    if (result_.status == Status::infeasible) {
      if (auto proved = escalation.prove_conflict(result_.dual_ray)) return proved;
    }
    if (!start_.basis) {
      const bool can_run = !is_tiny(lp_) && !has_crossed_bounds(working_form(lp_));
      start_.basis = fit_basis(lp_, can_run ? retry(kRetries.front()).basis : Basis{});
    }
    return escalation.solve_from(*start_.basis, result_.status == Status::infeasible);
  }

  void take_proved(LpSolution proved, bool is_optional) {
    if (is_optional && result_.evidence.is_relative && !findings_.needs_rounding &&
        disagreement(lp_, result_, proved, options_.tolerance).empty()) {
      return;
    }
    const Findings rounded = examine(lp_, proved, options_.tolerance);
    // Data that were computed in doubles often miss feasibility in their last digits.
    if (is_optional && proved.status == Status::infeasible &&
        result_.status != Status::infeasible && findings_.violation <= options_.tolerance &&
        (rounded.evidence.ray_margin < kNegligibleMargin ||
         findings_.backward_error < kDataRounding)) {
      return;
    }
    result_.evidence = {
        .passed = true, .ray_margin = std::max(rounded.evidence.ray_margin, 0.0), .is_exact = true};
    if (!rounded.point_warning.empty()) result_.evidence.warnings = {rounded.point_warning};
    if (is_optional && hinges_on_last_digits(proved)) {
      result_.evidence.warnings.push_back(
          fmt::format("the optimum hinges on the last digits of the data: a relative change of "
                      "{:.0e} in them allows the objective {:.10g}",
                      findings_.backward_error, result_.objective));
    }
    static_cast<LpSolution&>(result_) = std::move(proved);
  }

  /// Whether the point in floating point, which nearly meets the rows, beats the true optimum.
  [[nodiscard]] bool hinges_on_last_digits(const LpSolution& proved) const {
    return result_.status == Status::optimal && proved.status == Status::optimal &&
           findings_.backward_error > 0 && findings_.backward_error < kNegligibleMargin &&
           sense_sign(lp_) * (proved.objective - result_.objective) > 0 &&
           !disagreement(lp_, result_, proved, options_.tolerance).empty();
  }

  void withdraw_claim(Status status) {
    result_.status = status;
    result_.evidence = {.failure = result_.evidence.failure};
    result_.y.clear();
    result_.reduced_costs.clear();
    result_.primal_ray.clear();
    result_.dual_ray.clear();
  }

  const LinearProgram& lp_;
  const LpOptions& options_;
  Monitor& monitor_;
  LpResult result_;
  Findings findings_;  ///< Of the last answer in floating point.
  Engines engines_;
  std::optional<FarBounds> far_bounds_;  ///< Made when an engine first runs.
  WarmStart start_;
  bool needs_pivots_ = false;  ///< Postsolve may have left a basis that does not give its answer.
};

}  // namespace

DriverResult drive(const LinearProgram& lp, const Basis* start, const LpOptions& options,
                   Monitor& monitor, KeptDevice* kept) {
  return Driver(lp, options, monitor, kept).run(start);
}

DriverResult check_and_repair(const LinearProgram& lp, LpSolution first, const LpOptions& options,
                              Monitor& monitor) {
  return Driver(lp, options, monitor).run_after(std::move(first));
}

}  // namespace infimum::lp
