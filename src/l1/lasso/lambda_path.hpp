// One lasso after another, for any solver that keeps its answer from one lambda to the next.
#pragma once

#include <optional>
#include <utility>
#include <variant>

#include "infimum/lasso.hpp"
#include "l1/l1_context.hpp"
#include "l1/vectors.hpp"

namespace infimum::l1 {

/// The lambdas themselves, or how many to take from the highest down.
using Lambdas = std::variant<In, Index>;

/// Throws InputError for these or for an option out of range. Returns how many there are.
Index checked_count(const Lambdas& lambdas, const LassoOptions& options);

/// A Solver is made from (context, data..., options, whether lambda is 0), and has highest_lambda()
/// and solve(lambda, lambdas left). unstarted() is the result for a stop before it is made.
template <class Solver, class Unstarted, class... Data>
auto follow_lambdas(const Lambdas& lambdas, const LassoOptions& options, const Control& control,
                    const Unstarted& unstarted, const Data&... data) {
  const Index count = checked_count(lambdas, options);
  const In* given = std::get_if<In>(&lambdas);
  L1Context context(options, control);
  std::vector<decltype(unstarted())> results;
  std::optional<Solver> solver;
  bool is_unpenalised = false;
  double highest = 0;
  double start = 0;
  std::int64_t iterations = 0;
  for (Index k = 0; k < count; ++k) {
    auto& result = results.emplace_back();
    double lambda = given != nullptr ? (*given)[k] : 0;
    try {
      if (!solver || is_unpenalised != (given != nullptr && lambda == 0)) {
        is_unpenalised = given != nullptr && lambda == 0;
        solver.emplace(context, data..., options, is_unpenalised);
        if (given == nullptr) highest = solver->highest_lambda();
      }
      if (given == nullptr)
        lambda = highest * std::pow(options.path_ratio, k / std::max(count - 1.0, 1.0));
      result = solver->solve(lambda, count - k);
    } catch (const Halt& halt) {
      result = unstarted();
      result.status = halt.status;
    }
    result.lambda = lambda;
    if (result.method == LassoMethod::automatic) result.method = options.method;
    if (result.method == LassoMethod::automatic) result.method = LassoMethod::working_set;
    result.seconds = context.monitor().seconds() - start;
    result.iterations = context.monitor().iterations() - iterations;
    start += result.seconds;
    iterations += result.iterations;
    if (result.status != Status::optimal && result.status != Status::numerical_trouble) break;
  }
  return results;
}

}  // namespace infimum::l1
