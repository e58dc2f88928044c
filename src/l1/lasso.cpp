#include "infimum/lasso.hpp"

#include <limits>
#include <optional>
#include <utility>

#include "base/option_ranges.hpp"
#include "l1/lasso_problem.hpp"
#include "l1/proximal_gradient.hpp"
#include "l1/stall_guard.hpp"
#include "l1/working_set.hpp"

namespace infimum::l1 {
namespace {

constexpr std::int64_t kPatientPasses = 50;
constexpr int kGradientStepsPerCheck = 10;
constexpr std::int64_t kPatientChecks = 500;

/// Solves one lambda after another, each from the answer before it.
class LassoSolver {
 public:
  LassoSolver(Job& job, const Matrix& a, In b, const LassoOptions& options, bool is_unpenalised)
      : job_(job),
        tolerance_(options.tolerance),
        problem_(job, a, b, options, is_unpenalised),
        set_(std::in_place, job, problem_.a(), problem_.b(), problem_.norms(),
             kWorkingSetShare * job.memory()),
        residual_(problem_.b().begin(), problem_.b().end()),
        correlation_(problem_.a().multiply_transposed(residual_)),
        highest_(problem_.lambda_of(correlation_)) {
    job.monitor().set_objective_factor(problem_.unit() * problem_.unit());
  }

  /// The least lambda at which every penalised coefficient is zero.
  [[nodiscard]] double highest_lambda() const { return highest_ * problem_.unit(); }

  LassoResult solve(double given_lambda) {
    const double lambda = given_lambda / problem_.unit();
    std::optional<Status> stop;
    best_dual_ = 0;
    try {
      if (auto result = set_ ? by_working_set(lambda) : std::nullopt) return *result;
      if (auto result = gradient_ ? by_gradient(lambda) : std::nullopt) return *result;
    } catch (const Halt& halt) {
      stop = halt.status;
    }
    LassoResult result = problem_.result(lambda, x(), best_dual_);
    result.status =
        result.gap <= tolerance_ ? Status::optimal : stop.value_or(Status::numerical_trouble);
    return result;
  }

 private:
  [[nodiscard]] const Vector& x() const { return set_ ? set_->x() : gradient_->x(); }

  /// Returns the result if the present point passes the check.
  std::optional<LassoResult> judge(double lambda, LassoProblem::Bounds& bounds) {
    bounds = problem_.bounds(lambda, x(), residual_, correlation_);
    best_dual_ = std::max(best_dual_, bounds.dual);
    job_.report(set_ ? "working set" : "proximal gradient", bounds.primal, Progress::kUnknown,
                bounds.gap);
    if (!(bounds.gap <= tolerance_)) return std::nullopt;
    LassoResult result = problem_.result(lambda, x(), best_dual_);
    result.status = Status::optimal;
    return result.gap <= tolerance_ ? std::optional(result) : std::nullopt;
  }

  /// The optimal dual point lies within √(2 gap) of ours. A column that stays below its penalty on
  /// that whole ball is zero at the optimum (Fercoq, Gramfort and Salmon, 2015).
  void screen(const LassoProblem::Bounds& bounds, Out penalty) const {
    if (!problem_.has_exact_norms()) return;
    const double radius =
        std::sqrt(2 * (std::abs(bounds.primal - bounds.dual) + tolerance_ * bounds.primal));
    for (std::size_t j = 0; j < penalty.size(); ++j) {
      const double most =
          bounds.dual_scale * std::abs(correlation_[j]) + radius * problem_.norms()[j];
      if (most < penalty[j] && x()[j] == 0) penalty[j] = kInfinite;
    }
  }

  std::optional<LassoResult> by_working_set(double lambda) {
    Vector target = problem_.penalty(lambda);
    StallGuard guard(kPatientPasses);
    LassoProblem::Bounds bounds{};
    for (double stage = kInfinite;;) {
      if (auto result = judge(lambda, bounds)) return result;
      if (guard.has_stalled(stage == lambda ? bounds.gap : 1 + stage / lambda)) return std::nullopt;
      job_.begin_iteration();
      screen(bounds, target);
      stage =
          std::max(lambda, std::min(stage, kContinuationShare * problem_.lambda_of(correlation_)));
      const Vector penalty = stage == lambda ? target : problem_.penalty(stage);
      if (!set_->grow(correlation_, penalty)) break;
      set_->solve(penalty);
      residual_ = set_->residual();
      correlation_ = problem_.a().multiply_transposed(residual_);
    }
    gradient_.emplace(problem_.a(), problem_.b(), problem_.norms(), set_->x());
    set_.reset();
    return std::nullopt;
  }

  std::optional<LassoResult> by_gradient(double lambda) {
    const Vector penalty = problem_.penalty(lambda);
    StallGuard guard(kPatientChecks);
    LassoProblem::Bounds bounds{};
    do {
      for (int step = 0; step < kGradientStepsPerCheck; ++step) {
        job_.begin_iteration();
        gradient_->step(penalty);
      }
      residual_ = gradient_->residual();
      correlation_ = problem_.a().multiply_transposed(residual_);
      if (auto result = judge(lambda, bounds)) return result;
    } while (!guard.has_stalled(bounds.gap));
    return std::nullopt;
  }

  Job& job_;
  double tolerance_;
  LassoProblem problem_;
  std::optional<WorkingSet> set_;  ///< Gives way to `gradient_` for good when it runs out of room.
  std::optional<ProximalGradient> gradient_;
  Vector residual_;
  Vector correlation_;  ///< Aᵀ residual_.
  double highest_;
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
  Job job(options, control);
  std::vector<LassoResult> results;
  std::optional<LassoSolver> solver;
  bool is_unpenalised = false;
  double start = 0;
  std::int64_t iterations = 0;
  for (Index k = 0; k < count; ++k) {
    const bool is_given = !lambdas.empty();
    LassoResult result{.objective = dot(b, b) / 2, .gap = 1};
    double lambda = is_given ? lambdas[k] : 0;
    try {
      if (!solver || is_unpenalised != (is_given && lambda == 0)) {
        is_unpenalised = is_given && lambda == 0;
        solver.emplace(job, a, b, options, is_unpenalised);
      }
      if (!is_given)
        lambda =
            solver->highest_lambda() * std::pow(options.path_ratio, k / std::max(count - 1.0, 1.0));
      result = solver->solve(lambda);
    } catch (const Halt& halt) {
      result.status = halt.status;
      result.x.resize(cols_of(a));
    }
    result.lambda = lambda;
    result.seconds = job.monitor().seconds() - start;
    result.iterations = job.monitor().iterations() - iterations;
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
