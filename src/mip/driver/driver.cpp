// From the user's model to branch and cut, and from its outcome to a checked result.
#include "mip/driver/driver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "infimum/error.hpp"
#include "lp/check/derive.hpp"
#include "lp/check/integers.hpp"
#include "lp/model/start_basis.hpp"
#include "lp/model/working_form.hpp"
#include "mip/driver/fixed_model.hpp"
#include "mip/driver/unbounded.hpp"
#include "parallel/thread_budget.hpp"

namespace infimum::mip {
namespace {

/// After a limit or a stop request, the duals may take this many seconds more.
constexpr double kGraceSeconds = 0.4;
/// The workers are as many as the user asks for, whatever the cores, so that a search is
/// repeatable.
constexpr int kMostWorkers = 256;
/// To complete a partial start.
constexpr std::int64_t kStartNodes = 1000;

class Driver {
 public:
  Driver(const LinearProgram& lp, const LpOptions& options, const Control& control)
      : lp_(lp),
        control_(control),
        sign_(lp::sense_sign(lp)),
        monitor_(options, control),
        model_(reformulate(lp)),
        settings_{.options = options} {
    settings_.options.threads =
        options.threads > 0 ? std::min(options.threads, kMostWorkers) : ThreadBudget(0).threads();
    settings_.options.relax = true;
  }

  LpResult run(const Basis& basis) {
    const LpOptions& options = settings_.options;
    const std::optional<Solution> start = complete(options.start, "the start");
    const std::optional<Solution> known = complete(options.debug_solution, "the debug solution");
    Settings settings = settings_;
    settings.basis = &basis;
    settings.start = start ? &*start : nullptr;
    settings.known = known ? &*known : nullptr;
    settings.on_news = [this](const Standing& standing) { announce(standing); };
    monitor_.divert_progress([this](Progress progress) { announce_root(progress); });
    const Answer outcome = search_model(model_, settings, monitor_);
    if (known) hold_against(*known, outcome);
    if (outcome.status == Status::unbounded) return finish(with_primal_ray(outcome), outcome);
    if (outcome.status == Status::infeasible) return finish(with_dual_ray(), outcome);
    LpResult result =
        outcome.best ? with_duals(*outcome.best, is_definite(outcome.status)) : LpResult{};
    return finish(std::move(result), outcome);
  }

 private:
  /// The best that a short search finds with the given integers fixed.
  std::optional<Solution> complete(const std::vector<double>& values, std::string_view name) {
    if (values.empty()) return std::nullopt;
    Reformulation part = model_;
    LinearProgram& fixed = part.lp;
    for (Index j = 0; j < lp_.cols(); ++j) {
      if (!fixed.integer[j] || !std::isfinite(values[j])) continue;
      const double value = is_whole(values[j], 10 * kTolerance) ? std::rint(values[j]) : values[j];
      fixed.col_lower[j] = std::max(fixed.col_lower[j], std::floor(value));
      fixed.col_upper[j] = std::min(fixed.col_upper[j], std::ceil(value));
    }
    Settings settings = settings_;
    settings.options.node_limit = kStartNodes;
    Monitor monitor = monitor_.branch();
    const Answer outcome = search_model(part, settings, monitor);
    if (outcome.status == Status::unbounded) return std::nullopt;
    if (outcome.best) return *outcome.best;
    warnings_.push_back(fmt::format("{} is not used, as {}", name,
                                    outcome.status == Status::infeasible
                                        ? "no solution has its integer values"
                                        : "a short search did not complete it"));
    return std::nullopt;
  }

  /// Presolve may drop the known solution, but must keep one as good.
  void hold_against(const Solution& known, const Outcome& outcome) {
    if (outcome.bound > known.objective + kTolerance * (1 + std::abs(known.objective)))
      throw std::logic_error("the bound has cut off the known solution");
    if (outcome.has_dropped_known)
      warnings_.emplace_back(
          "presolve has dropped the debug solution, so only the last bound was held against it; "
          "switch presolve off to check every step");
  }

  /// The relaxation's objective is no solution's, so its events show no objective.
  void announce_root(Progress progress) const {
    progress.objective = Progress::kUnknown;
    control_.on_progress(progress);
  }

  void announce(const Standing& standing) {
    double objective = kInfinity;
    if (standing.best) objective = standing.best->objective;
    const double bound = std::min(standing.bound, objective);
    const bool is_better = std::exchange(announced_, objective) > objective;
    if (is_better && control_.on_incumbent)
      control_.on_incumbent({std::span(standing.best->x).first(lp_.cols()), sign_ * objective,
                             sign_ * bound, monitor_.seconds()});
    if (!control_.on_progress ||
        (!is_better && !standing.is_last && monitor_.seconds() < next_report_))
      return;
    const double seconds = monitor_.seconds();
    next_report_ =
        seconds + std::fmin(control_.progress_interval, control_.progress_share * seconds);
    Progress progress{.phase = standing.nodes == 0 ? "root" : "tree",
                      .iterations = standing.iterations,
                      .seconds = seconds,
                      .nodes = standing.nodes};
    if (standing.best) progress.objective = sign_ * objective;
    if (std::isfinite(bound)) progress.bound = sign_ * bound;
    if (standing.best && std::isfinite(bound)) progress.gap = relative_gap(objective, bound);
    control_.on_progress(progress);
  }

  static double relative_gap(double objective, double bound) {
    return objective == bound ? 0 : std::abs(objective - bound) / std::abs(objective);
  }

  /// The solution stands without them if the time runs out.
  LpResult with_duals(const Solution& best, bool is_finished) {
    const LpOptions& options = settings_.options;
    Limits limits;
    limits.time_limit = std::max(options.time_limit - monitor_.seconds(), kGraceSeconds);
    const bool was_stopped = monitor_.expired() == Status::interrupted;
    if (was_stopped) limits.time_limit = kGraceSeconds;
    const std::vector<double> x(best.x.begin(), best.x.begin() + lp_.cols());
    LpResult result =
        solve_plainly(lp::with_choices_fixed(lp_, x), options,
                      Monitor(limits, {.stop = was_stopped ? nullptr : control_.stop}));
    const double allowed = options.tolerance * std::max(std::abs(best.objective), 1.0);
    if (result.status == Status::optimal && sign_ * result.objective <= best.objective + allowed)
      return result;
    if (is_finished)
      warnings_.emplace_back(
          "there are no duals, as the model with its integers fixed was not solved");
    result = {};
    result.x = x;
    return checked(std::move(result));
  }

  [[nodiscard]] LpResult checked(LpResult result) const {
    lp::derive_values(lp_, result);
    result.evidence = lp::check_integer_point(lp_, result, settings_.options.tolerance);
    return result;
  }

  /// The proof that the relaxation is infeasible, if it is.
  LpResult with_dual_ray() {
    LinearProgram relaxation = lp_;
    std::ranges::fill(relaxation.cost, 0.0);
    LpResult result = solve_plainly(relaxation, settings_.options, monitor_.branch());
    return result.status == Status::infeasible ? result : LpResult{};
  }

  [[nodiscard]] LpResult with_primal_ray(const Answer& answer) const {
    LpResult result;
    result.status = Status::unbounded;
    result.x.assign(answer.best->x.begin(), answer.best->x.begin() + lp_.cols());
    result.primal_ray.assign(answer.ray.begin(), answer.ray.begin() + lp_.cols());
    return checked(std::move(result));
  }

  LpResult finish(LpResult result, const Outcome& outcome) {
    result.status = outcome.status;
    if (outcome.status == Status::infeasible) result.evidence.passed = true;
    if (!result.x.empty() && !result.evidence.passed) result.status = Status::numerical_trouble;
    const double objective = sign_ * result.objective;
    const double bound = result.x.empty() ? outcome.bound : std::min(outcome.bound, objective);
    const bool has_gap = !result.x.empty() && result.status != Status::unbounded;
    result.search = {.bound = sign_ * bound + 0.0,
                     .gap = has_gap ? relative_gap(objective, bound) : kInfinity,
                     .nodes = outcome.nodes,
                     .cuts = outcome.cuts,
                     .restarts = outcome.restarts};
    result.evidence.warnings.insert(result.evidence.warnings.end(), warnings_.begin(),
                                    warnings_.end());
    result.basis = {};
    result.barrier.reset();
    result.pdhg.reset();
    result.is_dualised = false;
    result.method = outcome.root_method;
    result.iterations = outcome.iterations;
    result.reduced = outcome.reduced;
    const double total = monitor_.seconds();
    const double checking = result.seconds.total;
    result.seconds = {.presolve = outcome.presolve_seconds,
                      .engine = total - outcome.presolve_seconds - checking,
                      .check = checking,
                      .total = total};
    return result;
  }

  const LinearProgram& lp_;
  const Control& control_;
  double sign_;
  Monitor monitor_;
  Reformulation model_;
  Settings settings_;
  std::vector<std::string> warnings_;
  double announced_ = kInfinity;
  double next_report_ = 0;
};

}  // namespace

LpResult solve(const LinearProgram& lp, const Basis* basis, const LpOptions& options,
               const Control& control) {
  const auto refuse = [](std::string_view what) {
    throw InputError(
        fmt::format("{} is for linear programs, and this model has integer columns; "
                    "--relax solves its linear relaxation (in a program, set the option relax)",
                    what));
  };
  if (options.exact) refuse("an exact proof");
  if (options.device != "cpu") refuse("a device");
  if (options.cluster != nullptr && options.cluster->size() > 1) refuse("solving on several ranks");
  for (const std::vector<double>* values : {&options.start, &options.debug_solution}) {
    if (!values->empty() && std::ssize(*values) != lp.cols())
      throw InputError(fmt::format("the start has {} values, but the model has {} columns",
                                   values->size(), lp.cols()));
  }
  return Driver(lp, options, control).run(basis != nullptr ? lp::fit_basis(lp, *basis) : Basis{});
}

}  // namespace infimum::mip
