// The driver: reduce, run an engine, map back, check; and try again, more carefully,
// for as long as the check fails.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/monitor.hpp"
#include "infimum/error.hpp"
#include "infimum/lp_solve.hpp"
#include "lp/derive.hpp"
#include "lp/engines.hpp"
#include "lp/polish.hpp"
#include "lp/presolve/presolve.hpp"
#include "lp/start_basis.hpp"
#include "lp/working_form.hpp"

namespace infimum::lp {
namespace {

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
  Driver(const LinearProgram& lp, const LpOptions& options, Monitor& monitor)
      : lp_(lp),
        options_(options),
        monitor_(monitor),
        engines_(options, sense_sign(lp), monitor, result_) {}

  LpResult run(const Basis* start) {
    if (start != nullptr) start_.basis = fit_basis(lp_, *start);
    bool settled = settle(first_attempt(start == nullptr && options_.presolve));
    if (!settled && start_.follows_crossover) settled = settle(retry(kRetryAfterCrossover));
    for (const Attempt& attempt : kRetries) {
      if (!settled) settled = settle(retry(attempt));
    }
    if (!settled) withdraw_claim();
    result_.iterations = monitor_.iterations();
    result_.device = engines_.device_usage();
    result_.seconds.total = monitor_.seconds();
    return std::move(result_);
  }

 private:
  LpSolution first_attempt(bool use_presolve) {
    LinearProgram model = working_form(lp_);
    if (has_crossed_bounds(model)) {
      return {.status = Status::infeasible, .dual_ray = std::vector(lp_.rows(), 0.0)};
    }
    if (!use_presolve || !presolve_can_pay(model)) {
      return engines_.run_chosen(std::move(model), start_,
                                 [this](LpSolution point) { return passes(std::move(point)); });
    }
    Presolved reduced =
        timed(result_.seconds.presolve, [&] { return presolve(std::move(model), monitor_); });
    const LpSolution solution = engines_.run_chosen(
        std::move(reduced.model), start_,
        [&](const LpSolution& point) { return passes(reduced.postsolve.restore(point)); });
    if (reduced.only_conflict && solution.status != Status::infeasible) return first_attempt(false);
    return timed(result_.seconds.postsolve, [&] { return reduced.postsolve.restore(solution); });
  }

  LpSolution retry(const Attempt& attempt) {
    return engines_.run_simplex(working_form(lp_), attempt, start_);
  }

  [[nodiscard]] bool passes(LpSolution solution) const {
    put_in_users_terms(solution);
    return polish_and_check(lp_, solution, options_.tolerance).passed;
  }

  void put_in_users_terms(LpSolution& solution) const {
    for (double& dual : solution.y) dual = sense_sign(lp_) * dual + 0.0;  // + 0.0 turns -0 into 0.
    derive_values(lp_, solution);
  }

  /// Takes an answer to the working form as the result. False if another attempt is called for.
  bool settle(LpSolution solution) {
    if (result_.barrier)
      start_.follows_crossover = solution.status == Status::optimal && !solution.basis.empty();
    if (!solution.basis.empty()) start_.basis = fit_basis(lp_, solution.basis);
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
  Monitor& monitor_;
  LpResult result_;
  Engines engines_;
  WarmStart start_;
};

LpResult drive(const LinearProgram& lp, const Basis* start, const LpOptions& options,
               const Control& control) {
  validate(options);
  Monitor monitor(options, control);
  validate(lp);
  if (!options.relax) require_continuous(lp);
  return Driver(lp, options, monitor).run(start);
}

}  // namespace
}  // namespace infimum::lp

namespace infimum {

LpResult solve(const LinearProgram& lp, const LpOptions& options, const Control& control) {
  return lp::drive(lp, nullptr, options, control);
}

LpResult solve_from(const LinearProgram& lp, const Basis& start, const LpOptions& options,
                    const Control& control) {
  return lp::drive(lp, &start, options, control);
}

}  // namespace infimum
