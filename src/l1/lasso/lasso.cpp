#include "infimum/lasso.hpp"

#include <optional>
#include <utility>

#include "base/option_ranges.hpp"
#include "l1/lasso/lasso_solver.hpp"

namespace infimum::l1 {
namespace {

/// What to report if no method has had to run.
LassoMethod first_method(const LassoOptions& options) {
  return options.method == LassoMethod::automatic ? LassoMethod::working_set : options.method;
}

LassoResult stopped_at_zero(Status status, const Matrix& a, In b, const LassoOptions& options) {
  Vector weighted(b.begin(), b.end());
  for (std::size_t i = 0; i < options.sample_weights.size(); ++i)
    weighted[i] *= options.sample_weights[i];
  return {.status = status,
          .objective = dot(weighted, b) / 2,
          .x = Vector(cols_of(a)),
          .gap = 1,
          .method = first_method(options)};
}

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
    LassoResult result;
    double lambda = is_given ? lambdas[k] : 0;
    try {
      if (!solver || is_unpenalised != (is_given && lambda == 0)) {
        is_unpenalised = is_given && lambda == 0;
        solver.emplace(context, a, b, options, is_unpenalised);
        if (!is_given) highest = solver->highest_lambda();
      }
      if (!is_given)
        lambda = highest * std::pow(options.path_ratio, k / std::max(count - 1.0, 1.0));
      result = solver->solve(lambda, count - k);
    } catch (const Halt& halt) {
      result = stopped_at_zero(halt.status, a, b, options);
    }
    result.lambda = lambda;
    if (result.method == LassoMethod::automatic) result.method = first_method(options);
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
