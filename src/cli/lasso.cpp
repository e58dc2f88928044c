#include <memory>
#include <optional>

#include "base/option_ranges.hpp"
#include "base/stopwatch.hpp"
#include "cli/arguments.hpp"
#include "cli/recovery.hpp"
#include "cli/signals.hpp"
#include "report/l1_summary.hpp"
#include "report/page/pictures.hpp"

namespace infimum::cli {
namespace {

struct LassoRequest : RecoveryRequest {
  std::string weights;
  std::optional<double> lambda;
  std::optional<int> path;
  LassoOptions options;
};

RecoveryInput read_input(LassoRequest& request) {
  const ExitOnSignal guard(request.console.render_interrupted(kLassoMethod));
  RecoveryInput input = read_problem(request, request.options);
  if (input.b.cols != 1) {
    throw InputError(request.b, 0,
                     fmt::format("it has {} columns, but the lasso takes one", input.b.cols));
  }
  if (!request.weights.empty()) {
    request.options.weights = read_weights(request.weights, cols_of(input.a), request.console);
  }
  return input;
}

ExitCode run(LassoRequest& request) {
  if (request.lambda.has_value() == request.path.has_value()) {
    throw InputError("give either --lambda or --path (see 'infimum lasso --help')");
  }
  require_options_in_range(request.options);
  place_on_ranks(request.options);
  require_array_output(request.output, {request.a, request.b, request.weights});
  request.console.open_page({request.a, request.b, request.weights, request.output});

  const Stopwatch clock;
  const RecoveryInput input = read_input(request);
  const std::vector<double> b = input.b.column(0);
  const double read_seconds = clock.seconds();
  std::vector<LassoResult> results;
  solve_with_progress(request, [&](const Control& control) {
    if (request.lambda) results = {lasso(input.a, b, *request.lambda, request.options, control)};
    if (request.path) results = lasso_path(input.a, b, *request.path, request.options, control);
  });

  const bool is_path = request.path.has_value();
  const Summary summary = lasso_summary(input.a, results, is_path, request.options, read_seconds);
  const auto picture = [&] { return page::picture_of(results); };
  return request.console.deliver(worst_status(results), summary, picture, [&] {
    write_each(request.output, results, &LassoResult::x, is_path, request.console);
  });
}

}  // namespace

Command lasso_command() {
  const auto request = std::make_shared<LassoRequest>();
  Command command{
      .name = "lasso",
      .summary = "The lasso: least squares with a penalty on the 1-norm of x",
      .examples = {"infimum lasso X.csv y.csv --lambda 0.5 --intercept --standardize",
                   "infimum lasso X.npy y.npy --path 100 --output path.npy --json"},
      .arguments = {optional_argument({"lambda", "The penalty; not divided by the number of rows"},
                                      request->lambda),
                    optional_argument(
                        {"path", "Solve for this many lambdas, from the largest down"},
                        request->path),
                    path_argument("--weights", "A factor on the penalty of each column",
                                  request->weights)},
      .run = [request] { return run(*request); },
      .spans_ranks = true};
  request->add_files(command, "The response, one number for each row of A");
  add_options(command, request->options);
  command.arguments.push_back(
      switch_argument("--standardise", "The same as --standardize", request->options.standardize));
  request->console.add_solve_flags(command, "gap");
  return command;
}

}  // namespace infimum::cli
