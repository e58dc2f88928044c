#include "infimum/lasso.hpp"

#include <limits>
#include <optional>
#include <utility>

#include "base/option_ranges.hpp"
#include "l1/lasso/dual_active_set.hpp"
#include "l1/lasso/lasso_check.hpp"
#include "l1/lasso/lasso_problem.hpp"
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
        residual_(problem_.b().begin(), problem_.b().end()),
        correlation_(problem_.a().multiply_transposed(residual_)) {
    context.monitor().set_objective_factor(given_.unit * given_.unit);
  }

  /// The least lambda at which every penalised coefficient is zero. Ask before the first solve.
  [[nodiscard]] double highest_lambda() const {
    return problem_.highest_lambda(correlation_) * given_.unit;
  }

  LassoResult solve(double given_lambda) {
    const double lambda = given_lambda / given_.unit;
    best_dual_ = 0;
    try {
      if (!dual_set_) {
        if (auto result = set_ ? by_working_set(lambda) : std::nullopt) return *result;
        if (auto result = gradient_ ? by_gradient(lambda) : std::nullopt) return *result;
      }
      return by_dual_active_set(lambda);
    } catch (const Halt& halt) {
      dual_set_.reset();
      LassoResult result = problem_.result(lambda, x(), best_dual_);
      if (result.status != Status::optimal) result.status = halt.status;
      return result;
    }
  }

 private:
  [[nodiscard]] const Vector& x() const { return set_ ? set_->x() : gradient_->x(); }

  /// Returns the result if the present point passes the check.
  std::optional<LassoResult> judge(double lambda, LassoProblem::Bounds& bounds) {
    bounds = problem_.bounds(lambda, x(), residual_, correlation_);
    best_dual_ = std::max(best_dual_, bounds.dual);
    context_.report(set_ ? "working set" : "proximal gradient", bounds.primal, Progress::kUnknown,
                    bounds.gap);
    if (!(bounds.gap <= given_.tolerance)) return std::nullopt;
    LassoResult result = problem_.result(lambda, x(), best_dual_);
    return result.status == Status::optimal ? std::optional(std::move(result)) : std::nullopt;
  }

  /// The optimal dual point lies within √(2 gap) of ours. A column that stays below its penalty on
  /// that whole ball is zero at the optimum (Fercoq, Gramfort and Salmon, 2015).
  void screen(const LassoProblem::Bounds& bounds, Out penalty) const {
    if (!given_.has_exact_norms) return;
    const double radius =
        std::sqrt(2 * (std::abs(bounds.primal - bounds.dual) + given_.tolerance * bounds.primal));
    for (std::size_t j = 0; j < penalty.size(); ++j) {
      const double most = bounds.dual_scale * std::abs(correlation_[j]) + radius * given_.norms[j];
      if (most < penalty[j] && x()[j] == 0) penalty[j] = kInfinite;
    }
  }

  std::optional<LassoResult> by_working_set(double lambda) {
    Vector target = problem_.penalty(lambda);
    StallGuard guard(kPatientPasses);
    LassoProblem::Bounds bounds{};
    for (double stage = kInfinite;;) {
      if (auto result = judge(lambda, bounds)) return result;
      if (bounds.is_within_rounding) return std::nullopt;
      if (guard.has_stalled(stage == lambda ? bounds.gap : 1 + stage / lambda)) return std::nullopt;
      context_.begin_iteration();
      screen(bounds, target);
      stage =
          std::max(lambda, std::min(stage, kContinuationShare * problem_.lambda_of(correlation_)));
      const Vector penalty = stage == lambda ? target : problem_.penalty(stage);
      if (!set_->grow(correlation_, penalty)) break;
      set_->solve(penalty);
      residual_ = set_->residual();
      correlation_ = problem_.a().multiply_transposed(residual_);
    }
    gradient_.emplace(problem_.a(), problem_.b(), given_.norms, set_->x());
    set_.reset();
    return std::nullopt;
  }

  std::optional<LassoResult> by_gradient(double lambda) {
    const Vector penalty = problem_.penalty(lambda);
    StallGuard guard(kPatientChecks);
    LassoProblem::Bounds bounds{};
    do {
      for (int step = 0; step < kGradientStepsPerCheck; ++step) {
        context_.begin_iteration();
        gradient_->step(penalty);
      }
      residual_ = gradient_->residual();
      correlation_ = problem_.a().multiply_transposed(residual_);
      if (auto result = judge(lambda, bounds)) return result;
    } while (!guard.has_stalled(bounds.gap));
    return std::nullopt;
  }

  LassoResult by_dual_active_set(double lambda) {
    if (!dual_set_) dual_set_.emplace(context_, given_, problem_.free_columns().order(), x());
    dual_set_->solve(lambda);
    const LongBasis::Dependents& dependents = dual_set_->dependents();
    Vector penalties = given_.penalties(lambda);
    for (const Index j : dependents.columns) penalties[j] = kInfinite;
    const DoubleDouble bound = lasso_lower_bound(given_, penalties, dual_set_->dual_point());
    const DualActiveSet::Point point = dual_set_->point();
    LassoResult result = check_lasso(given_, lambda, point.x, point.intercept, bound);
    if (result.status != Status::optimal) {
      // An optimum that doubles cannot hold may be worse, once rounded, than their own answer.
      const LassoResult plain = problem_.result(lambda, x(), 0);
      LassoResult other = check_lasso(given_, lambda, times(1 / given_.unit, plain.x),
                                      plain.intercept / given_.unit, bound);
      if (other.objective < result.objective || std::isnan(result.objective))
        result = std::move(other);
    }
    result.dependent_columns += dependents.inexact;
    return result;
  }

  L1Context& context_;
  GivenLasso given_;
  LassoProblem problem_;
  std::optional<WorkingSet> set_;  ///< Gives way to `gradient_` for good when it runs out of room.
  std::optional<ProximalGradient> gradient_;
  std::optional<DualActiveSet>
      dual_set_;  ///< Takes over from both once they fail to prove a point.
  Vector residual_;
  Vector correlation_;  ///< Aᵀ residual_.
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
