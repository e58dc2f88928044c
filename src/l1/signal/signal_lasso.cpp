// The lasso for complex numbers and for several signals, by gradient steps on the real form.
#include "infimum/error.hpp"
#include "l1/accuracy.hpp"
#include "l1/checked_vectors.hpp"
#include "l1/design/mapped_design.hpp"
#include "l1/extended/long_products.hpp"
#include "l1/gradient/accelerated_gradient.hpp"
#include "l1/gradient/least_squares.hpp"
#include "l1/group_norm.hpp"
#include "l1/lasso/lambda_path.hpp"
#include "l1/signal/real_form.hpp"
#include "l1/stall_guard.hpp"

namespace infimum {
namespace l1 {
namespace {

constexpr std::int64_t kPatientSignalSteps = 5000;
constexpr double kSignalProgress = 0.7;
constexpr std::int64_t kMostSignalSteps = 1'000'000;
/// Without a penalty, a residual below this share of ‖b‖ is an exact fit.
constexpr double kExactSignalFit = 1e-10;

/// Takes the mean out of each of `width` interleaved channels, and returns the means.
Vector remove_means(Out y, std::size_t width) {
  Vector means(width);
  for (int pass = 0; pass < 2; ++pass) {  // The second takes the rounding of the first.
    Vector sums(width);
    for (std::size_t i = 0; i < y.size(); ++i) sums[i % width] += y[i];
    sums = times(static_cast<double>(width) / static_cast<double>(y.size()), sums);
    for (std::size_t i = 0; i < y.size(); ++i) y[i] -= sums[i % width];
    add(means, 1, sums);
  }
  return means;
}

class SignalLasso {
  using Result = SignalLassoResult;

 public:
  SignalLasso(L1Context& context, const SignalProblem& problem, const LassoOptions& options,
              bool is_unpenalised)
      : context_(context),
        widths_(problem, options.nonnegative),
        has_intercept_(options.intercept),
        given_(real_form_of_a(problem, widths_, context)),
        accuracy_(*given_, options.tolerance),
        norms_(roots(checked_norms(*given_, {}, false).cols)),
        a_(*given_, has_intercept_ ? [width = widths_.of_b()](Out y) { remove_means(y, width); }
                                   : MappedDesign::RowMap()),
        given_b_(real_form_of_b(problem, widths_)),
        unit_(unit_of(given_b_)),
        b_(a_.mapped(times(1 / unit_, given_b_))),
        penalty_(problem.cols(), widths_.of_x(),
                 weights_of(options, problem.cols(), is_unpenalised), options.nonnegative),
        steps_(a_, b_, norms_,
               shortened_to_fit(a_, b_,
                                penalty_.projected(checked_start(options.start, a_.cols(), unit_))),
               penalty_.width(), options.nonnegative) {
    context.monitor().set_objective_factor(unit_ * unit_);
  }

  /// With free groups, it is that for their least-squares fit.
  [[nodiscard]] double highest_lambda() const {
    Vector residual = b_;
    Vector free_norms(norms_.size());
    for (std::size_t j = 0; j < norms_.size(); ++j)
      free_norms[j] = penalty_.weights()[j / penalty_.width()] == 0 ? norms_[j] : 0;
    if (penalty_.has_free_groups()) least_squares_steps(a_, free_norms, residual, 0, a_.cols());
    return unit_ * penalty_.dual_norm(a_.multiply_transposed(residual));
  }

  Result solve(double given_lambda, Index /*lambdas_left*/) {
    const double lambda = given_lambda / unit_;
    StallGuard guard(kPatientSignalSteps, kSignalProgress, kMostSignalSteps);
    try {
      for (double stage = kInfinite, wanted = accuracy_.tolerance;;) {
        const auto [objective, gap, error] = bounds(lambda, steps_.residual(), 0, 0);
        context_.report("gradient", objective, Progress::kUnknown, gap);
        if (error <= wanted) {
          if (Result result = checked(lambda); result.status == Status::optimal) return result;
          wanted = error / 2;
        }
        if (wanted < kEpsilon || guard.has_stalled(stage > lambda ? stage / lambda : error))
          return checked(lambda);
        const double top = penalty_.dual_norm(steps_.correlation());
        stage = steps_.lowered(stage < kInfinite ? stage : top, lambda, top);
        context_.begin_iteration();
        steps_.step(stage, penalty_.weights());
      }
    } catch (const Halt& halt) {
      Result result = checked(lambda);
      if (result.status != Status::optimal) result.status = halt.status;
      return result;
    }
  }

 private:
  static Vector weights_of(const LassoOptions& options, Index cols, bool is_unpenalised) {
    Vector weights = checked_weights(options.weights, cols);
    for (double& weight : weights) weight = is_unpenalised && weight < kInfinite ? 0 : weight;
    return weights;
  }

  struct Bounds {
    double objective;
    double gap;    ///< Relative; 1 if nothing is proved.
    double error;  ///< The same, but it also falls while the free groups settle.
  };
  /// The dual point is a multiple of the method's own residual. `rounding` bounds the error of its
  /// products, as a share of both norms, and `doubt` that of `residual`. Both count against the
  /// bound.
  [[nodiscard]] Bounds bounds(double lambda, In residual, double rounding, double doubt) const {
    const double penalty = lambda * penalty_(steps_.x());
    const double objective = dot(residual, residual) / 2 + penalty;
    const double exact_fit = std::max(kExactSignalFit, accuracy_.least_sigma) * norm(b_);
    if (penalty == 0 && norm(residual) <= exact_fit) return {objective, 0, 0};
    const Vector& point = steps_.residual();
    const double length = norm(point);
    const double needed = penalty_.dual_norm(steps_.correlation()) + rounding * length * steepest_;
    const double scale = needed > lambda ? lambda / needed : 1;
    const GroupNorm::Leak leak = penalty_.leak(steps_.correlation(), norms_, steps_.x());
    // b·θ - ½‖θ‖², with b = residual + Ax, so that no digits cancel.
    const double gain =
        dot(point, residual) + dot(steps_.x(), steps_.correlation()) - leak.cost - length * doubt;
    const double gap = std::abs(1 - scale * (gain - scale * length * length / 2) / objective);
    const double excess = leak.largest / (accuracy_.cosine * length);
    return {objective, excess > 1 ? 1 : gap, std::max(gap, accuracy_.tolerance * excess)};
  }

  /// The check: recomputes the residual from the matrix as given.
  [[nodiscard]] Result checked(double lambda) const {
    const Vector b = times(1 / unit_, given_b_);
    Vector residual = combined(b, -1, given_->multiply(steps_.x()));
    Result result;
    if (has_intercept_) result.intercepts = times(unit_, remove_means(residual, widths_.of_b()));
    const Bounds found = bounds(lambda, residual, rounding_of_sum(a_.rows()),
                                rounding_of_residual(norms_, steps_.x(), b));
    result.x = times(unit_, steps_.x());
    result.objective = found.objective * unit_ * unit_;
    if (std::isfinite(found.gap + norm_max(result.x))) result.gap = found.gap;
    result.method = LassoMethod::gradient;
    result.tolerance = accuracy_.tolerance;
    if (result.gap <= accuracy_.tolerance) result.status = Status::optimal;
    return result;
  }

  L1Context& context_;
  Widths widths_;
  bool has_intercept_;
  std::unique_ptr<GivenDesign> given_;
  Accuracy accuracy_;
  Vector norms_;
  MappedDesign a_;  ///< Centred, if there is an intercept.
  Vector given_b_;
  double unit_;  ///< The caller's lambda, b and x are ours times this.
  Vector b_;
  GroupNorm penalty_;
  double steepest_ = penalty_.dual_norm(norms_);
  AcceleratedGradient steps_;
};

std::vector<SignalLassoResult> solve_signal_path(const SignalProblem& problem,
                                                 const Lambdas& lambdas,
                                                 const LassoOptions& options,
                                                 const Control& control) {
  if (options.l1_ratio != 1 || options.standardize || !options.sample_weights.empty()) {
    throw InputError(
        "complex data and joint sparsity take no l1 ratio, standardisation or sample weights");
  }
  if (options.method != LassoMethod::automatic && options.method != LassoMethod::gradient)
    throw InputError("complex data and joint sparsity take only the method gradient");
  const Widths widths(problem, options.nonnegative);
  const auto unstarted = [&] {
    const Vector b = real_form_of_b(problem, widths);
    const auto size = static_cast<std::size_t>(problem.cols()) * widths.of_x();
    return SignalLassoResult{
        {.objective = dot(b, b) / 2, .x = Vector(size), .gap = 1, .method = LassoMethod::gradient}};
  };
  return follow_lambdas<SignalLasso>(lambdas, options, control, unstarted, problem);
}

}  // namespace
}  // namespace l1

std::vector<SignalLassoResult> signal_lasso_path(const SignalProblem& problem,
                                                 std::span<const double> lambdas,
                                                 const LassoOptions& options,
                                                 const Control& control) {
  return l1::solve_signal_path(problem, lambdas, options, control);
}

std::vector<SignalLassoResult> signal_lasso_path(const SignalProblem& problem, Index count,
                                                 const LassoOptions& options,
                                                 const Control& control) {
  return l1::solve_signal_path(problem, count, options, control);
}

}  // namespace infimum
