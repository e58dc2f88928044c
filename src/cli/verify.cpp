#include <memory>

#include "base/stopwatch.hpp"
#include "cli/arguments.hpp"
#include "cli/files.hpp"
#include "cli/signals.hpp"
#include "infimum/lp_check.hpp"
#include "infimum/lp_files.hpp"
#include "report/lp_summary.hpp"

namespace infimum::cli {
namespace {

struct VerifyRequest {
  std::string model;
  std::string solution;
  LpOptions options;
  Console console;
};

struct Verdict {
  bool accepted;
  Summary summary;
};

Verdict judge(const VerifyRequest& request) {
  const ExitOnSignal guard(request.console.render_interrupted("verify"));
  const LinearProgram lp = load_model(request.model, request.console, request.options.exact);
  try {
    LpSolution solution = read_solution(request.solution, lp);
    if (request.options.relax) solution.search.reset();
    if (request.options.exact && solution.search)
      throw InputError(
          "--exact cannot prove an answer with integers; add --relax for the relaxation");
    const Stopwatch clock;
    const ExactVerdict verdict = request.options.exact
                                     ? check_exact(lp, solution)
                                     : ExactVerdict{check(lp, solution, request.options.tolerance)};
    const LpEvidence& evidence = verdict.evidence;
    if (evidence.passed) {
      for (const std::string& warning : evidence.warnings) request.console.warn(warning);
    }
    return {evidence.passed,
            verify_summary(lp, solution, evidence, clock.seconds(), verdict.objective)};
  } catch (const SolutionMismatch& mismatch) {
    return {false, verify_summary(lp, {}, {.failure = mismatch.what()}, 0)};
  }
}

ExitCode run(const VerifyRequest& request) {
  validate(request.options);
  const Verdict verdict = judge(request);
  print(request.console.render(verdict.summary));
  return verdict.accepted ? ExitCode::answered : ExitCode::unanswered;
}

}  // namespace

Command verify_command() {
  const auto request = std::make_shared<VerifyRequest>();
  Command command{
      .name = "verify",
      .summary = "Check a saved solution against its model",
      .examples = {"infimum verify model.mps.gz solution.json",
                   "infimum verify model.lp solution.json --tolerance 1e-9 --json",
                   "infimum verify model.lp proof.json --exact"},
      .arguments = {path_argument("MODEL", "MPS or CPLEX LP file, plain or compressed",
                                  request->model),
                    path_argument("SOLUTION", "A file from 'solve --output'", request->solution),
                    switch_argument("--relax", "Check the solution as one of the relaxation",
                                    request->options.relax)},
      .run = [request] { return run(*request); }};
  add_options(command, request->options, "tolerance");
  add_options(command, request->options, "exact");
  request->console.add_flags(command);
  return command;
}

}  // namespace infimum::cli
