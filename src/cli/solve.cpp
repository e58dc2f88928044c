#include <memory>

#include "base/stopwatch.hpp"
#include "cli/arguments.hpp"
#include "cli/files.hpp"
#include "cli/ranks.hpp"
#include "cli/signals.hpp"
#include "infimum/lp_files.hpp"
#include "infimum/lp_solve.hpp"
#include "parallel/mpi/messages.hpp"
#include "report/lp_summary.hpp"
#include "report/page/pictures.hpp"
#include "run/lp_outputs.hpp"

namespace infimum::cli {
namespace {

struct SolveRequest {
  std::string model;
  LpOutputs outputs;
  std::string basis_in;
  std::string start;
  std::string debug_solution;
  LpOptions options;
  Console console;
};

struct SolveInput {
  LinearProgram lp;
  Basis start;
  double read_seconds = 0;
};

SolveInput read_input(SolveRequest& request) {
  const ExitOnSignal guard(request.console.render_interrupted(
      kLpMethodNames.at(static_cast<std::size_t>(request.options.method))));
  const Stopwatch clock;
  SolveInput input{.lp = load_model(request.model, request.console, request.options.exact,
                                    request.options.threads)};
  if (!request.basis_in.empty()) input.start = read_basis(request.basis_in, input.lp);
  if (!request.start.empty()) request.options.start = read_start(request.start, input.lp);
  if (!request.debug_solution.empty())
    request.options.debug_solution = read_start(request.debug_solution, input.lp);
  input.read_seconds = clock.seconds();
  return input;
}

LpResult solve_with_progress(const SolveRequest& request, const SolveInput& input) {
  ProgressLine line(stderr, terminal_width(stderr));
  const Control control = request.console.control(line);
  return request.basis_in.empty() ? solve(input.lp, request.options, control)
                                  : solve_from(input.lp, input.start, request.options, control);
}

ExitCode run(SolveRequest& request) {
  request.options.cluster = &ranks();
  validate(request.options);
  SolveInput input;
  fail_together(ranks(), [&] {
    if (!leads()) return;
    const auto& [solution, basis, values, ranging] = request.outputs;
    require_safe_output(solution, {request.model, request.basis_in, basis});
    require_safe_output(basis, {request.model, request.start, request.debug_solution});
    if (!values.empty()) require_values_extension(values);
    require_safe_output(values, {request.model, request.basis_in, solution, basis});
    require_safe_output(ranging, {request.model, request.basis_in, request.start,
                                  request.debug_solution, solution, basis, values});
    request.console.open_page({request.model, request.start, request.debug_solution,
                               request.basis_in, solution, basis, values, ranging});
    input = read_input(request);
  });
  const LpResult result = solve_with_progress(request, input);
  for (const std::string& warning : result.evidence.warnings) request.console.warn(warning);
  request.console.warn_about(result.device);
  if (result.device && request.options.device.find(',') != std::string::npos)
    request.console.warn(
        "one model runs on the first device alone; infimum batch shares out several");
  return request.console.deliver(
      result.status, solve_summary(input.lp, result, input.read_seconds),
      [&] { return page::picture_of(input.lp, result); },
      [&] {
        request.outputs.save(
            input.lp, result, [&](const std::string& text) { request.console.warn(text); },
            &stop_token());
      });
}

}  // namespace

Command solve_command() {
  const auto request = std::make_shared<SolveRequest>();
  Command command{
      .name = "solve",
      .summary = "Solve a linear or mixed-integer program and check the answer",
      .examples = {"infimum solve model.mps.gz --output solution.json",
                   "infimum solve model.lp --exact --output proof.json",
                   "infimum solve commitment.lp --gap 0.01 --time-limit 60 --json",
                   "infimum solve huge.mps --method pdhg --no-crossover --tolerance 1e-4",
                   "infimum solve tuesday.mps --read-basis monday.bas --write-basis tuesday.bas"},
      .arguments = {path_argument("MODEL", kModelHelp, request->model),
                    output_argument("Write the solution as JSON", request->outputs.solution),
                    output_argument("--write-solution", "Write the solution as .csv or .sol",
                                    request->outputs.values),
                    output_argument("--ranging",
                                    "Write the ranges of costs and right-hand sides as CSV",
                                    request->outputs.ranging),
                    path_argument("--read-basis", "Start from an MPS basis file, without presolve",
                                  request->basis_in),
                    output_argument("--write-basis", "Write the final basis as an MPS basis file",
                                    request->outputs.basis),
                    path_argument("--start",
                                  "With integers: a whole or partial solution to start from",
                                  request->start),
                    path_argument("--debug-solution",
                                  "With integers: fail if a step cuts off this known solution",
                                  request->debug_solution)},
      .run = [request] { return run(*request); },
      .spans_ranks = true,
      .ranks_method = "pdhg"};
  command.arguments.push_back(text_argument("--device", "SPEC",
                                            "cpu, opencl, opencl:N, or the accelerator: sim, "
                                            "sim:fixed, tcp://HOST:PORT or udp://HOST[:PORT]",
                                            request->options.device));
  add_options(command, request->options);
  request->console.add_solve_flags(command);
  return command;
}

}  // namespace infimum::cli
