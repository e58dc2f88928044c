#include "infimum/cross_validation.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <thread>

#include "base/option_ranges.hpp"
#include "l1/validation/folds.hpp"
#include "l1/validation/test_error.hpp"
#include "parallel/task_pool.hpp"

namespace infimum::l1 {
namespace {

constexpr double kNoError = std::numeric_limits<double>::quiet_NaN();

/// A fit that ended by itself has a point worth testing, whether or not it was proved.
bool has_ended(Status status) {
  return status == Status::optimal || status == Status::numerical_trouble;
}

/// A limit explains more than numerical trouble does.
Status worse_of(Status first, Status second) {
  return second == Status::optimal || (has_ended(second) && !has_ended(first)) ? first : second;
}

void add_curve(CrossValidation& result) {
  const auto count = static_cast<double>(result.folds.size());
  for (Index k = 0; k < std::ssize(result.lambdas); ++k) {
    double mean = 0;
    for (const FoldResult& fold : result.folds) mean += fold.errors[k] / count;
    double spread = 0;
    for (const FoldResult& fold : result.folds) spread = std::hypot(spread, fold.errors[k] - mean);
    result.mean_error.push_back(mean);
    result.standard_error.push_back(spread / std::sqrt(count * std::max(count - 1, 1.0)));
    if (!std::isnan(mean) && (!result.best || mean < result.mean_error[*result.best]))
      result.best = k;
  }
  if (!result.best) return;
  const double most = result.mean_error[*result.best] + result.standard_error[*result.best];
  Index first = 0;
  while (first < *result.best && !(result.mean_error[first] <= most)) ++first;
  result.one_standard_error = first;
}

class CrossValidator {
 public:
  CrossValidator(const Matrix& a, std::span<const double> b,
                 const CrossValidationOptions& validation, const LassoOptions& options,
                 const Control& control)
      : a_(a),
        b_(b),
        choose_(validation.choose),
        options_(options),
        control_(control),
        monitor_(options, control),
        folds_(rows_of(a), options.sample_weights, validation),
        takes_turns_(std::holds_alternative<std::shared_ptr<const LinearOperator>>(a) ||
                     options.memory_limit != LassoOptions().memory_limit ||
                     (options.cluster != nullptr && options.cluster->size() > 1)) {}

  CrossValidation run(Index count) {
    const LassoResult top =
        lasso_path(a_, b_, 1, next_options(), watching("largest lambda")).front();
    iterations_ += top.iterations;
    if (!has_ended(top.status)) {
      return {.status = top.status,
              .fit = top,
              .iterations = iterations_,
              .seconds = monitor_.seconds()};
    }
    std::vector<double> lambdas(count);
    for (Index k = 0; k < count; ++k) {
      lambdas[k] = top.lambda * std::pow(options_.path_ratio, k / std::max(count - 1.0, 1.0));
    }
    return run(std::move(lambdas));
  }

  CrossValidation run(std::vector<double> lambdas) {
    CrossValidation result{.lambdas = std::move(lambdas)};
    result.folds.resize(folds_.size());
    const auto solve = [&](Index k) { result.folds[k] = solve_fold(k, result.lambdas); };
    if (takes_turns_) {
      for (Index k = 0; k < folds_.size(); ++k) solve(k);
    } else {
      // Each lambda of each fold takes a few products.
      const double flops = 4.0 * rows_of(a_) * cols_of(a_) * folds_.size() *
                           static_cast<double>(result.lambdas.size());
      TaskPool(options_.threads).run(folds_.size(), flops, solve);
    }
    add_curve(result);
    const Index chosen =
        (choose_ == LambdaRule::best ? result.best : result.one_standard_error).value_or(0);
    result.fit = lasso(a_, b_, result.lambdas[chosen], next_options(), watching("refit"));
    result.status = result.fit.status;
    for (const FoldResult& fold : result.folds)
      result.status = worse_of(result.status, fold.status);
    result.iterations = iterations_ + result.fit.iterations;
    result.seconds = monitor_.seconds();
    return result;
  }

 private:
  [[nodiscard]] LassoOptions next_options() const {
    LassoOptions own = options_;
    if (!takes_turns_) own.threads = 1;
    own.time_limit = std::max(options_.time_limit - monitor_.seconds(), 0.0);
    return own;
  }

  /// Only the caller's own thread reports progress, with the time and iterations of the whole run.
  /// The objectives of different folds do not compare, so they are left out.
  Control watching(std::string_view phase) {
    Control own = control_;
    own.on_progress = nullptr;
    if (!control_.on_progress || std::this_thread::get_id() != caller_) return own;
    own.on_progress = [this, phase](const Progress& progress) {
      if (!monitor_.progress_due()) return;
      monitor_.count_iterations(
          std::max<std::int64_t>(iterations_ + progress.iterations - monitor_.iterations(), 0));
      monitor_.report({phase});
    };
    own.on_progress({});
    return own;
  }

  FoldResult solve_fold(Index fold, std::vector<double> lambdas) {
    if (const Status stop = stop_; stop != Status::done) {
      return {stop, std::vector(lambdas.size(), kNoError)};
    }
    FoldWeights weights = folds_.weights(fold);
    for (double& lambda : lambdas) lambda *= weights.training_share;
    LassoOptions own = next_options();
    own.sample_weights = std::move(weights.training);
    own.start.clear();
    std::vector<LassoResult> path = lasso_path(a_, b_, lambdas, own, watching("folds"));
    FoldResult result;
    for (const LassoResult& step : path) {
      result.status = worse_of(result.status, step.status);
      iterations_ += step.iterations;
    }
    if (result.status == Status::interrupted || result.status == Status::time_limit)
      stop_ = result.status;
    if (!has_ended(path.back().status)) path.pop_back();
    result.errors = test_errors(a_, b_, weights.test, path);
    result.errors.resize(lambdas.size(), kNoError);
    return result;
  }

  const Matrix& a_;
  std::span<const double> b_;
  LambdaRule choose_;
  const LassoOptions& options_;
  const Control& control_;
  Monitor monitor_;
  Folds folds_;
  bool takes_turns_;
  std::thread::id caller_ = std::this_thread::get_id();
  std::atomic<std::int64_t> iterations_ = 0;
  /// Spares the remaining folds their set-up. It comes from a fit, so all ranks agree on it.
  std::atomic<Status> stop_ = Status::done;
};

void require_valid_request(std::int64_t lambdas, const CrossValidationOptions& validation,
                           const LassoOptions& options) {
  constexpr Index kMostLambdas = 100000;
  require_options_in_range(validation);
  require_options_in_range(options);
  if (lambdas < 1 || lambdas > kMostLambdas) {
    throw InputError(fmt::format("there are {} lambdas to validate, but must be between 1 and {}",
                                 lambdas, kMostLambdas));
  }
}

}  // namespace
}  // namespace infimum::l1

namespace infimum {

CrossValidation lasso_cv(const Matrix& a, std::span<const double> b,
                         std::span<const double> lambdas, const CrossValidationOptions& validation,
                         const LassoOptions& options, const Control& control) {
  l1::require_valid_request(std::ssize(lambdas), validation, options);
  for (const double lambda : lambdas) {
    if (lambda >= 0 && std::isfinite(lambda)) continue;
    throw InputError(fmt::format("lambda is {}, but must be finite, and 0 or more", lambda));
  }
  std::vector<double> sorted(lambdas.begin(), lambdas.end());
  std::ranges::sort(sorted, std::greater());
  return l1::CrossValidator(a, b, validation, options, control).run(std::move(sorted));
}

CrossValidation lasso_cv(const Matrix& a, std::span<const double> b, Index count,
                         const CrossValidationOptions& validation, const LassoOptions& options,
                         const Control& control) {
  l1::require_valid_request(count, validation, options);
  return l1::CrossValidator(a, b, validation, options, control).run(count);
}

}  // namespace infimum
