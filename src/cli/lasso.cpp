#include <memory>
#include <optional>

#include "base/option_ranges.hpp"
#include "base/stopwatch.hpp"
#include "cli/arguments.hpp"
#include "cli/ranks.hpp"
#include "cli/regression_files.hpp"
#include "cli/signals.hpp"
#include "report/l1_summary.hpp"
#include "report/page/pictures.hpp"
#include "report/page/regression_pictures.hpp"
#include "report/regression_summary.hpp"

namespace infimum::cli {
namespace {

constexpr int kValidatedLambdas = 100;

struct LassoRequest : RegressionRequest {
  std::optional<double> lambda;
  std::optional<int> path;
  std::optional<int> folds;
  LassoOptions options;
  CrossValidationOptions validation;
};

void check_flags(LassoRequest& request) {
  if ((request.lambda && request.path) || !(request.lambda || request.path || request.folds)) {
    throw InputError("give either --lambda or --path, or --cv (see 'infimum lasso --help')");
  }
  CrossValidationOptions& validation = request.validation;
  if (!request.folds &&
      (validation.seed != 0 || !validation.shuffle || validation.choose != LambdaRule::best)) {
    throw InputError("--seed, --no-shuffle and --choose need --cv");
  }
  validation.folds = request.folds.value_or(validation.folds);
  require_options_in_range(validation);
  require_options_in_range(request.options);
}

SignalInput read_input(LassoRequest& request) {
  const ExitOnSignal guard(request.console.render_interrupted(kLassoMethod));
  return read_regression(request, request.options);
}

ExitCode fit(const LassoRequest& request, const SignalInput& input, double read_seconds) {
  const std::vector<double> b = input.b.column(0);
  std::vector<LassoResult> results;
  solve_with_progress(request, [&](const Control& control) {
    if (request.lambda) results = {lasso(input.a, b, *request.lambda, request.options, control)};
    if (request.path) results = lasso_path(input.a, b, *request.path, request.options, control);
  });

  const bool is_path = request.path.has_value();
  Summary summary = lasso_summary(input.a, results, is_path, request.options, read_seconds);
  add_named_coefficients(summary, input.names, results.back().x);
  return request.console.deliver(
      worst_status(results), summary, [&] { return page::picture_of(results, input.names); },
      [&] {
        write_coefficients(request, input.names, results, is_path);
        request.signals.write_signal(results.back().x, input.outline, request.console);
      });
}

ExitCode fit_signals(const LassoRequest& request, const SignalInput& input,
                     const SignalProblem& problem, double read_seconds) {
  if (request.folds) throw InputError("--cv takes one real response");
  std::vector<SignalLassoResult> results;
  solve_with_progress(request, [&](const Control& control) {
    if (request.lambda)
      results =
          signal_lasso_path(problem, std::span(&*request.lambda, 1), request.options, control);
    if (request.path) results = signal_lasso_path(problem, *request.path, request.options, control);
  });

  const bool is_path = request.path.has_value();
  const MatrixOutline& outline = input.outline;
  return request.console.deliver(
      worst_status(results),
      lasso_summary(outline, results, is_path, request.options, read_seconds),
      [&] { return page::picture_of(outline.sizes_of(results), input.names); },
      [&] {
        std::vector<std::span<const double>> arrays;
        arrays.reserve(results.size());
        for (const LassoResult& result : results) arrays.emplace_back(result.x);
        write_signals(request.output, arrays, outline.signals, outline.width / outline.signals,
                      is_path, request.console);
        request.signals.write_signal(results.back().x, outline, request.console);
      });
}

ExitCode cross_validate(const LassoRequest& request, const SignalInput& input,
                        double read_seconds) {
  const std::vector<double> b = input.b.column(0);
  CrossValidation result;
  solve_with_progress(request, [&](const Control& control) {
    const auto run = [&](auto lambdas) {
      return lasso_cv(input.a, b, lambdas, request.validation, request.options, control);
    };
    result = request.lambda ? run(std::span(&*request.lambda, 1))
                            : run(request.path.value_or(kValidatedLambdas));
  });

  Summary summary =
      validation_summary(input.a, result, request.validation, request.options, read_seconds);
  add_named_coefficients(summary, input.names, result.fit.x);
  return request.console.deliver(
      result.status, summary, [&] { return page::picture_of(result, input.names); },
      [&] {
        write_coefficients(request, input.names, {result.fit}, false);
        request.signals.write_signal(result.fit.x, input.outline, request.console);
      });
}

ExitCode run(LassoRequest& request) {
  check_flags(request);
  join_options(request.options);
  request.prepare_outputs({request.signals.signal_output()}, request.sample_weights);
  const Stopwatch clock;
  const SignalInput input = read_input(request);
  if (input.problem) return fit_signals(request, input, *input.problem, clock.seconds());
  return (request.folds ? cross_validate : fit)(request, input, clock.seconds());
}

}  // namespace

Command lasso_command() {
  const auto request = std::make_shared<LassoRequest>();
  Command command{
      .name = "lasso",
      .summary = "The lasso: least squares with a penalty on the 1-norm of x",
      .examples = {"infimum lasso X.csv y.csv --lambda 0.5 --intercept --standardize",
                   "infimum lasso X.npy y.npy --path 100 --output path.npy --json",
                   "infimum lasso homes.csv --response price --drop id --cv 5 --intercept"},
      .arguments = {optional_argument({"lambda", "The penalty; not divided by the number of rows"},
                                      request->lambda),
                    optional_argument(
                        {"path", "Solve for this many lambdas, from the largest down"},
                        request->path)},
      .run = [request] { return run(*request); },
      .spans_ranks = true};
  CrossValidationOptions::describe(request->validation, [&](const OptionInfo& info, auto& value) {
    command.arguments.push_back(info.name == "cv" ? optional_argument(info, request->folds)
                                                  : option_argument(info, value));
  });
  request->add_regression_files(command);
  add_options(command, request->options);
  command.arguments.push_back(
      switch_argument("--standardise", "The same as --standardize", request->options.standardize));
  request->console.add_solve_flags(command, "gap");
  return command;
}

}  // namespace infimum::cli
