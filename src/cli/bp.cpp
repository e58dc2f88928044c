#include <memory>

#include "base/option_ranges.hpp"
#include "base/stopwatch.hpp"
#include "cli/arguments.hpp"
#include "cli/ranks.hpp"
#include "cli/signal_files.hpp"
#include "cli/signals.hpp"
#include "report/l1_summary.hpp"
#include "report/page/pictures.hpp"

namespace infimum::cli {
namespace {

struct PursuitRequest : RecoveryRequest {
  std::string dual_output;
  SignalFiles signals;
  PursuitOptions options;
};

SignalInput read_input(PursuitRequest& request) {
  const ExitOnSignal guard(request.console.render_interrupted(
      kPursuitMethodNames.at(static_cast<std::size_t>(request.options.method))));
  return request.signals.read(request, request.options);
}

/// Separate signals share the limits.
std::vector<PursuitResult> pursue(const PursuitRequest& request, const SignalInput& input,
                                  const Control& control) {
  PursuitOptions options = request.options;
  if (!input.problem) return basis_pursuit_each(input.a, input.b, options, control);
  if (request.signals.is_joint()) return {signal_basis_pursuit(*input.problem, options, control)};
  std::vector<PursuitResult> results;
  for (Index signal = 0; signal < input.problem->b.cols; ++signal) {
    results.push_back(signal_basis_pursuit(one_signal(*input.problem, signal), options, control));
    options.time_limit = std::max(options.time_limit - results.back().seconds, 0.0);
    options.max_iterations -= std::min(options.max_iterations, results.back().iterations);
  }
  return results;
}

void write_outputs(const PursuitRequest& request, const SignalInput& input,
                   const std::vector<PursuitResult>& results) {
  const auto write = [&](const std::string& path, auto member, Index parts) {
    std::vector<std::span<const double>> arrays;
    arrays.reserve(results.size());
    for (const PursuitResult& result : results) arrays.emplace_back(result.*member);
    write_signals(path, arrays, input.outline.signals, parts, false, request.console);
  };
  write(request.output, &PursuitResult::x, input.outline.width / input.outline.signals);
  write(request.dual_output, &PursuitResult::y,
        input.problem && input.problem->has_complex_data() ? 2 : 1);
  request.signals.write_signal(results.front().x, input.outline, request.console);
}

ExitCode run(PursuitRequest& request) {
  require_options_in_range(request.options);
  join_options(request.options);
  request.prepare_outputs({request.dual_output, request.signals.signal_output()});

  const Stopwatch clock;
  const SignalInput input = read_input(request);
  const double read_seconds = clock.seconds();
  std::vector<PursuitResult> results;
  solve_with_progress(request,
                      [&](const Control& control) { results = pursue(request, input, control); });

  for (const PursuitResult& result : results) request.console.warn_about(result.device);
  const Summary summary = pursuit_summary(input.outline, results, request.options, read_seconds);
  const auto picture = [&] {
    return page::picture_of_signal(
        results.size() > 1 ? "The first recovered signal" : "Recovered signal",
        input.outline.sizes_of(results.front().x));
  };
  return request.console.deliver(worst_status(results), summary, picture,
                                 [&] { write_outputs(request, input, results); });
}

}  // namespace

Command bp_command() {
  const auto request = std::make_shared<PursuitRequest>();
  Command command{
      .name = "bp",
      .summary = "Basis pursuit: find the x of least 1-norm with Ax = b",
      .examples = {"infimum bp A.npy b.npy --output x.npy",
                   "infimum bp A.mtx noisy.csv --sigma 0.05 --json",
                   "infimum bp mask.npy scan.npy --sampled fourier --basis db4 --sigma 0.5",
                   "mpirun -n 4 infimum bp A.npy b.npy --memory-limit 8G"},
      .run = [request] { return run(*request); },
      .spans_ranks = true};
  request->add_files(command, "The right-hand side, or one in each column");
  command.arguments.push_back(output_argument(
      "--dual-output", "Write y, which proves optimality or infeasibility", request->dual_output));
  request->signals.add_flags(command);
  command.arguments.push_back(device_argument(request->options.device));
  add_options(command, request->options);
  request->console.add_solve_flags(command, "gap");
  return command;
}

}  // namespace infimum::cli
