#include "l1/lasso/lasso_solver.hpp"

#include <utility>

#include "l1/lasso/candidates.hpp"
#include "l1/lasso/lasso_check.hpp"
#include "l1/lasso/working_set.hpp"
#include "l1/stall_guard.hpp"

namespace infimum::l1 {
namespace {

/// Iterations without progress that each LassoMethod is allowed. It gets a multiple of them in all.
constexpr std::array<std::int64_t, kLassoMethodNames.size()> kPatience{50, 50, 20, 4, 500};
constexpr std::int64_t kMostPatiences = 40;
/// Iterations that a method goes on for, after doubles have ceased to show its error.
constexpr int kBlindIterations = 2;
/// An inexact method aims at these gaps on the way to lambda, and while its columns are in doubt.
constexpr double kStageGap = 3e-2;
constexpr double kRoughGap = 1e-3;
constexpr double kRoughShare = 0.05;
constexpr double kSettledGap = 5e-2;
/// Its last aim is this share of the tolerance.
constexpr double kFinalShare = 0.8;
/// Rounding is suspected below this gap, and after so many iterations.
constexpr double kCarefulGap = 1e-6;
constexpr int kHastyIterations = 12;
/// Multiplications in double-double: a solve that takes more than the first is worth trying to
/// avoid. One that takes more than the second, and than so many passes, is not begun.
constexpr double kDearLongWork = 1e8;
constexpr double kMostLongWork = 1e11;
constexpr double kMostLongPasses = 1e4;

}  // namespace

LassoSolver::LassoSolver(L1Context& context, const Matrix& a, In b, const LassoOptions& options,
                         bool is_unpenalised)
    : context_(context),
      given_(context, a, b, options, is_unpenalised),
      problem_(given_),
      choice_(given_, options.method),
      idle_x_(given_.a.cols()),
      fit_(problem_.at_zero()) {
  context.monitor().set_objective_factor(given_.unit * given_.unit);
}

double LassoSolver::highest_lambda() {
  if (problem_.one_sided().empty()) return problem_.highest_lambda() * given_.unit;
  // No residual is longer than b, so at this lambda only the one-sided columns are in use.
  const LassoResult base =
      solve(2 * problem_.lambda_of(given_.sizes) * given_.b_size * given_.unit, 1);
  const Fit fit = problem_.fit_of(problem_.residual_of(times(1 / given_.unit, base.x)));
  return problem_.lambda_of(fit.correlation) * given_.unit;
}

LassoResult LassoSolver::solve(double given_lambda, Index lambdas_left) {
  lambda_ = given_lambda / given_.unit;
  penalty_ = problem_.penalty(lambda_);
  best_dual_ = 0;
  std::optional<LassoResult> result;
  try {
    if (!given_.start.empty()) take_start(std::exchange(given_.start, {}));
    if (!dual_set_) result = in_doubles(lambdas_left);
    if (!result) result = in_double_double();
  } catch (const Halt& halt) {
    dual_set_.reset();
    result = problem_.result(penalty_, x(), best_dual_);
    if (result->status != Status::optimal) result->status = halt.status;
  }
  result->method = method_;
  return std::move(*result);
}

void LassoSolver::take_start(Vector start) {
  for (std::size_t j = 0; j < start.size(); ++j) {
    if (penalty_.slopes[j] == kInfinite || penalty_.pull(start[j]) < 0) start[j] = 0;
  }
  const Vector residual = problem_.residual_of(start);
  if (!(dot(residual, residual) + 2 * penalty_.of(start) < fit_.length * fit_.length)) return;
  fit_ = problem_.fit_of(residual);
  idle_x_ = std::move(start);
}

void LassoSolver::change_to(LassoMethod method) {
  idle_x_ = x();
  engine_.reset();  // Two would not fit in memory.
  method_ = LassoMethod::automatic;
  std::unique_ptr<Engine> engine =
      make_engine(method, context_, problem_, choice_.prefers_rough_gram());
  if (norm_max(idle_x_) > 0) engine->start_from(idle_x_);
  engine_ = std::move(engine);
  method_ = method;
}

std::optional<LassoResult> LassoSolver::in_doubles(Index lambdas_left) {
  choice_.begin_lambda(lambdas_left,
                       engine_ ? 0 : count_violators(x(), fit_.correlation, penalty_));
  engines_penalty_.ridges = penalty_.ridges;
  engines_penalty_.is_nonnegative = penalty_.is_nonnegative;
  stage_ = kInfinite;
  if (auto result = judge()) return result;
  if (bounds_.is_within_rounding && !engine_ && norm_max(x()) == 0) return std::nullopt;
  while (true) {
    const std::optional<LassoMethod> method = choice_.next({method_, support_of(x()), 0});
    if (!method) return std::nullopt;
    if (method != method_) change_to(*method);
    Outcome outcome = by_engine();
    if (outcome.result || outcome.is_final) return std::move(outcome.result);
  }
}

LassoSolver::Outcome LassoSolver::by_engine() {
  const std::int64_t patience = kPatience[static_cast<std::size_t>(method_)];
  StallGuard guard(patience);
  const double work_before = engine_->work();
  int blind_iterations = 0;
  for (std::int64_t count = 0;; ++count) {
    const MethodChoice::State state{method_, support_of(x()), engine_->work() - work_before};
    if (count > 0 && choice_.next(state) != method_) return {};
    context_.begin_iteration();
    const Penalty& penalty = next_penalty();
    const double gap = stage_ > lambda_ ? kStageGap
                       : bounds_.error > kSettledGap
                           ? std::max(kRoughGap, kRoughShare * bounds_.error)
                           : kFinalShare * given_.tolerance;
    const bool needs_care = bounds_.error < kCarefulGap || count >= kHastyIterations;
    if (!engine_->advance(fit_, {penalty, gap, choice_.work_left(state), needs_care})) break;
    fit_ = engine_->fit();
    if (auto result = judge()) return {std::move(result)};
    const bool has_stalled =
        count > kMostPatiences * patience ||
        guard.has_stalled(stage_ > lambda_ ? 1 + stage_ / lambda_ : bounds_.error);
    if ((has_stalled || bounds_.is_within_rounding) && engine_->sharpen()) {
      fit_ = engine_->fit();
      if (auto result = judge()) return {std::move(result)};
      guard = StallGuard(patience);
    } else if (bounds_.is_within_rounding) {
      if (++blind_iterations > kBlindIterations) return {.is_final = true};
    } else if (has_stalled) {
      if (method_ == LassoMethod::working_set) return {.is_final = true};
      break;
    }
  }
  choice_.rule_out(method_);
  return {};
}

std::optional<LassoResult> LassoSolver::judge() {
  bounds_ = bounds_of(problem_, penalty_, x(), fit_);
  best_dual_ = std::max(best_dual_, bounds_.dual);
  constexpr std::array<std::string_view, kLassoMethodNames.size()> kPhases{
      "working set", "working set", "coordinate descent", "Gram matrix", "proximal gradient"};
  context_.report(kPhases[static_cast<std::size_t>(method_)], bounds_.primal, Progress::kUnknown,
                  bounds_.gap);
  if (!(bounds_.gap <= given_.tolerance)) return std::nullopt;
  LassoResult result =
      engine_ ? engine_->result(penalty_, best_dual_) : problem_.result(penalty_, x(), best_dual_);
  return result.status == Status::optimal ? std::optional(std::move(result)) : std::nullopt;
}

const Penalty& LassoSolver::next_penalty() {
  const double last_stage = stage_;
  const bool has_working_set =
      method_ == LassoMethod::working_set || method_ == LassoMethod::coordinate;
  if (!has_working_set) stage_ = lambda_;
  if (stage_ > lambda_) {
    const double top = penalty_.ridges.empty()
                           ? problem_.lambda_of(fit_.correlation)
                           : problem_.lambda_of(penalty_.without_ridges(fit_.correlation, x()));
    stage_ = std::max(lambda_, std::min(stage_, kContinuationShare * top));
  }
  if (stage_ != last_stage || std::isinf(stage_))
    engines_penalty_.slopes = stage_ > lambda_ ? problem_.penalty(stage_).slopes : penalty_.slopes;
  if (last_stage == lambda_ && has_working_set)
    screen(given_, bounds_, x(), fit_, engines_penalty_);
  tilt(problem_, bounds_, x(), fit_, engines_penalty_);
  return engines_penalty_;
}

LassoResult LassoSolver::check_in_double_double(DoubleDouble bound) const {
  const LassoResult plain = problem_.result(penalty_, x(), 0);
  return check_lasso(given_, lambda_, times(1 / given_.unit, plain.x),
                     plain.intercept / given_.unit, bound);
}

LassoResult LassoSolver::in_double_double() {
  const std::vector<Index>& free = problem_.free_columns().order();
  const LongMatrix matrix = given_.long_matrix(penalty_.ridges);
  const auto support = static_cast<double>(support_of(x()).size());
  const double work = matrix.rows() * support * support;
  if (!dual_set_ && engine_ && work > kDearLongWork) {
    const Vector slopes = given_.penalty(lambda_).slopes;
    LassoResult result = check_in_double_double(
        lower_bound_from_residual(given_, matrix, slopes, free, engine_->residual(), x()));
    if (result.status == Status::optimal ||
        work > std::max(kMostLongWork, kMostLongPasses * given_.a.work()))
      return result;
  }
  if (!dual_set_ || !penalty_.ridges.empty()) {
    const Vector guess = dual_set_ ? dual_set_->point().x : x();
    dual_set_.emplace(context_, given_, matrix, free, guess);
  }
  dual_set_->solve(given_.penalty(lambda_).slopes);
  const DoubleDouble bound = dual_set_->lower_bound();
  const DualActiveSet::Point point = dual_set_->point();
  LassoResult result = check_lasso(given_, lambda_, point.x, point.intercept, bound);
  if (result.status != Status::optimal) {
    // An optimum that doubles cannot hold may be worse, once rounded, than their own answer.
    LassoResult other = check_in_double_double(bound);
    if (other.objective < result.objective || std::isnan(result.objective))
      result = std::move(other);
  }
  result.dependent_columns += dual_set_->dependents().inexact;
  return result;
}

}  // namespace infimum::l1
