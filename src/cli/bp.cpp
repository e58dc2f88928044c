#include <memory>

#include "base/option_ranges.hpp"
#include "base/stopwatch.hpp"
#include "cli/arguments.hpp"
#include "cli/recovery.hpp"
#include "cli/signals.hpp"
#include "report/l1_summary.hpp"
#include "report/page/pictures.hpp"

namespace infimum::cli {
namespace {

struct PursuitRequest : RecoveryRequest {
  std::string dual_output;
  PursuitOptions options;
};

RecoveryInput read_input(const PursuitRequest& request) {
  const ExitOnSignal guard(request.console.render_interrupted(
      kPursuitMethodNames.at(static_cast<std::size_t>(request.options.method))));
  return read_problem(request, request.options);
}

ExitCode run(PursuitRequest& request) {
  require_options_in_range(request.options);
  place_on_ranks(request.options);
  require_array_output(request.output, {request.a, request.b, request.dual_output});
  require_array_output(request.dual_output, {request.a, request.b});
  request.console.open_page({request.a, request.b, request.output, request.dual_output});

  const Stopwatch clock;
  const RecoveryInput input = read_input(request);
  const double read_seconds = clock.seconds();
  std::vector<PursuitResult> results;
  solve_with_progress(request, [&](const Control& control) {
    results = basis_pursuit_each(input.a, input.b, request.options, control);
  });

  for (const PursuitResult& result : results) request.console.warn_about(result.device);
  const Summary summary = pursuit_summary(input.a, results, request.options, read_seconds);
  const auto picture = [&] {
    return page::picture_of_signal(
        results.size() > 1 ? "The first recovered signal" : "Recovered signal", results.front().x);
  };
  return request.console.deliver(worst_status(results), summary, picture, [&] {
    const bool as_matrix = input.b.cols > 1;
    write_each(request.output, results, &PursuitResult::x, as_matrix, request.console);
    write_each(request.dual_output, results, &PursuitResult::y, as_matrix, request.console);
  });
}

}  // namespace

Command bp_command() {
  const auto request = std::make_shared<PursuitRequest>();
  Command command{.name = "bp",
                  .summary = "Basis pursuit: find the x of least 1-norm with Ax = b",
                  .examples = {"infimum bp A.npy b.npy --output x.npy",
                               "infimum bp A.mtx noisy.csv --sigma 0.05 --json",
                               "mpirun -n 4 infimum bp A.npy b.npy --memory-limit 8G"},
                  .run = [request] { return run(*request); },
                  .spans_ranks = true};
  request->add_files(command, "The right-hand side, or one in each column");
  command.arguments.push_back(output_argument(
      "--dual-output", "Write y, which proves optimality or infeasibility", request->dual_output));
  command.arguments.push_back(device_argument(request->options.device));
  add_options(command, request->options);
  request->console.add_solve_flags(command, "gap");
  return command;
}

}  // namespace infimum::cli
