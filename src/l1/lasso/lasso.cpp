#include "infimum/lasso.hpp"

#include <limits>
#include <optional>
#include <utility>

#include "base/option_ranges.hpp"
#include "l1/lasso/dual_active_set.hpp"
#include "l1/lasso/lasso_bounds.hpp"
#include "l1/lasso/lasso_check.hpp"
#include "l1/lasso/proximal_gradient.hpp"
#include "l1/lasso/working_set.hpp"
#include "l1/stall_guard.hpp"

namespace infimum::l1 {
namespace {

constexpr std::int64_t kPatientPasses = 50;
constexpr int kGradientStepsPerCheck = 10;
constexpr std::int64_t kPatientChecks = 500;

/// Solves one lambda after another, each from the answer before it.
class LassoSolver {
 public:
  LassoSolver(L1Context& context, const Matrix& a, In b, const LassoOptions& options,
              bool is_unpenalised)
      : context_(context),
        given_(context, a, b, options, is_unpenalised),
        problem_(given_),
        set_(std::in_place, context, problem_.a(), problem_.b(), given_.norms,
             kWorkingSetShare * context.memory()),
        fit_(problem_.fit_of(problem_.b())) {
    context.monitor().set_objective_factor(given_.unit * given_.unit);
  }

  /// The least lambda at which every penalised coefficient is zero. Ask before the first solve.
  [[nodiscard]] double highest_lambda() {
    if (problem_.one_sided().empty())
      return problem_.highest_lambda(fit_.correlation) * given_.unit;
    // No residual is longer than b, so at this lambda only the one-sided columns are in use.
    const LassoResult base =
        solve(2 * problem_.lambda_of(given_.sizes) * given_.b_size * given_.unit);
    const Vector residual = combined(problem_.b(), -1 / given_.unit, problem_.a().multiply(base.x));
    return problem_.lambda_of(problem_.fit_of(residual).correlation) * given_.unit;
  }

  LassoResult solve(double given_lambda) {
    const double lambda = given_lambda / given_.unit;
    penalty_ = problem_.penalty(lambda);
    best_dual_ = 0;
    try {
      if (!given_.start.empty()) take_start(std::exchange(given_.start, {}));
      if (!dual_set_) {
        if (auto result = set_ ? by_working_set(lambda) : std::nullopt) return *result;
        if (auto result = gradient_ ? by_gradient() : std::nullopt) return *result;
      }
      return by_dual_active_set(lambda);
    } catch (const Halt& halt) {
      dual_set_.reset();
      LassoResult result = problem_.result(penalty_, x(), best_dual_);
      if (result.status != Status::optimal) result.status = halt.status;
      return result;
    }
  }

 private:
  [[nodiscard]] const Vector& x() const { return set_ ? set_->x() : gradient_->x(); }

  void take_start(Vector start) {
    for (std::size_t j = 0; j < start.size(); ++j) {
      if (penalty_.slopes[j] == kInfinite || penalty_.pull(start[j]) < 0) start[j] = 0;
    }
    const Vector residual = combined(problem_.b(), -1, problem_.a().multiply(start));
    if (!(dot(residual, residual) + 2 * penalty_.of(start) < fit_.length * fit_.length)) return;
    if (std::ssize(support_of(start)) <= set_->capacity()) {
      set_->start_from(start);
    } else {
      gradient_.emplace(problem_.a(), problem_.b(), given_.norms, std::move(start));
      set_.reset();
    }
    fit_ = problem_.fit_of(residual);
  }

  /// Returns the result if the present point passes the check.
  std::optional<LassoResult> judge(Bounds& bounds) {
    bounds = bounds_of(problem_, penalty_, x(), fit_);
    best_dual_ = std::max(best_dual_, bounds.dual);
    context_.report(set_ ? "working set" : "proximal gradient", bounds.primal, Progress::kUnknown,
                    bounds.gap);
    if (!(bounds.gap <= given_.tolerance)) return std::nullopt;
    LassoResult result = problem_.result(penalty_, x(), best_dual_);
    return result.status == Status::optimal ? std::optional(std::move(result)) : std::nullopt;
  }

  std::optional<LassoResult> by_working_set(double lambda) {
    Penalty target = penalty_;
    StallGuard guard(kPatientPasses);
    Bounds bounds;
    for (double stage = kInfinite;;) {
      if (auto result = judge(bounds)) return result;
      if (bounds.is_within_rounding) return std::nullopt;
      if (guard.has_stalled(stage == lambda ? bounds.error : 1 + stage / lambda))
        return std::nullopt;
      context_.begin_iteration();
      screen(given_, bounds, x(), fit_, target);
      tilt(problem_, bounds, x(), fit_, target);
      Vector gradient = fit_.correlation;
      for (std::size_t j = 0; j < target.ridges.size(); ++j)
        gradient[j] -= target.ridges[j] * x()[j];
      stage = std::max(lambda, std::min(stage, kContinuationShare * problem_.lambda_of(gradient)));
      Penalty penalty = target;
      if (stage != lambda) penalty.slopes = problem_.penalty(stage).slopes;
      if (!set_->grow(fit_.correlation, penalty)) break;
      set_->solve(penalty);
      fit_ = problem_.fit_of(set_->residual());
    }
    gradient_.emplace(problem_.a(), problem_.b(), given_.norms, set_->x());
    set_.reset();
    return std::nullopt;
  }

  std::optional<LassoResult> by_gradient() {
    Penalty penalty = penalty_;
    StallGuard guard(kPatientChecks);
    Bounds bounds;
    do {
      for (int step = 0; step < kGradientStepsPerCheck; ++step) {
        context_.begin_iteration();
        gradient_->step(penalty);
      }
      fit_ = problem_.fit_of(gradient_->residual());
      if (auto result = judge(bounds)) return result;
      tilt(problem_, bounds, x(), fit_, penalty);
    } while (!guard.has_stalled(bounds.error));
    return std::nullopt;
  }

  LassoResult by_dual_active_set(double lambda) {
    if (!dual_set_ || !penalty_.ridges.empty()) {
      const Vector guess = dual_set_ ? dual_set_->point().x : x();
      dual_set_.emplace(context_, given_, given_.long_matrix(penalty_.ridges),
                        problem_.free_columns().order(), guess);
    }
    dual_set_->solve(given_.penalty(lambda).slopes);
    const DoubleDouble bound = dual_set_->lower_bound();
    const DualActiveSet::Point point = dual_set_->point();
    LassoResult result = check_lasso(given_, lambda, point.x, point.intercept, bound);
    if (result.status != Status::optimal) {
      // An optimum that doubles cannot hold may be worse, once rounded, than their own answer.
      const LassoResult plain = problem_.result(penalty_, x(), 0);
      LassoResult other = check_lasso(given_, lambda, times(1 / given_.unit, plain.x),
                                      plain.intercept / given_.unit, bound);
      if (other.objective < result.objective || std::isnan(result.objective))
        result = std::move(other);
    }
    result.dependent_columns += dual_set_->dependents().inexact;
    return result;
  }

  L1Context& context_;
  GivenLasso given_;
  LassoProblem problem_;
  std::optional<WorkingSet> set_;  ///< Gives way to `gradient_` for good when it runs out of room.
  std::optional<ProximalGradient> gradient_;
  std::optional<DualActiveSet>
      dual_set_;  ///< Takes over from both once they fail to prove a point.
  Fit fit_;
  Penalty penalty_;
  double best_dual_ = 0;
};

/// Without `lambdas`, takes `count` of them from the highest down.
std::vector<LassoResult> solve_path(const Matrix& a, In b, Vector lambdas, Index count,
                                    const LassoOptions& options, const Control& control) {
  require_options_in_range(options);
  for (const double lambda : lambdas) {
    if (lambda >= 0 && lambda < kInfinite) continue;
    throw InputError(fmt::format("lambda is {}, but must be finite, and 0 or more", lambda));
  }
  if (lambdas.empty() && count > 0 && options.l1_ratio == 0) {
    throw InputError(
        "with an l1 ratio of 0 no lambda makes x zero, so a path has no start; give the lambdas");
  }
  L1Context context(options, control);
  std::vector<LassoResult> results;
  std::optional<LassoSolver> solver;
  bool is_unpenalised = false;
  double highest = 0;
  double start = 0;
  std::int64_t iterations = 0;
  for (Index k = 0; k < count; ++k) {
    const bool is_given = !lambdas.empty();
    LassoResult result{.objective = dot(b, b) / 2, .gap = 1};
    double lambda = is_given ? lambdas[k] : 0;
    try {
      if (!solver || is_unpenalised != (is_given && lambda == 0)) {
        is_unpenalised = is_given && lambda == 0;
        solver.emplace(context, a, b, options, is_unpenalised);
        if (!is_given) highest = solver->highest_lambda();
      }
      if (!is_given)
        lambda = highest * std::pow(options.path_ratio, k / std::max(count - 1.0, 1.0));
      result = solver->solve(lambda);
    } catch (const Halt& halt) {
      result.status = halt.status;
      result.x.resize(cols_of(a));
    }
    result.lambda = lambda;
    result.seconds = context.monitor().seconds() - start;
    result.iterations = context.monitor().iterations() - iterations;
    start += result.seconds;
    iterations += result.iterations;
    results.push_back(std::move(result));
    if (results.back().status != Status::optimal &&
        results.back().status != Status::numerical_trouble)
      break;
  }
  return results;
}

}  // namespace
}  // namespace infimum::l1

namespace infimum {

LassoResult lasso(const Matrix& a, std::span<const double> b, double lambda,
                  const LassoOptions& options, const Control& control) {
  return l1::solve_path(a, b, {lambda}, 1, options, control).front();
}

std::vector<LassoResult> lasso_path(const Matrix& a, std::span<const double> b,
                                    std::span<const double> lambdas, const LassoOptions& options,
                                    const Control& control) {
  return l1::solve_path(a, b, {lambdas.begin(), lambdas.end()}, static_cast<Index>(lambdas.size()),
                        options, control);
}

std::vector<LassoResult> lasso_path(const Matrix& a, std::span<const double> b, Index count,
                                    const LassoOptions& options, const Control& control) {
  constexpr Index kLongestPath = 100000;
  if (count < 1 || count > kLongestPath) {
    throw InputError(
        fmt::format("a path has {} lambdas, but must have between 1 and {}", count, kLongestPath));
  }
  return l1::solve_path(a, b, {}, count, options, control);
}

}  // namespace infimum
