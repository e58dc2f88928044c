#include <memory>

#include "base/stopwatch.hpp"
#include "cli/arguments.hpp"
#include "cli/files.hpp"
#include "cli/signals.hpp"
#include "infimum/lp_files.hpp"
#include "report/diagnosis_summary.hpp"

namespace infimum::cli {
namespace {

struct ExplainRequest {
  std::string model;
  std::string output;
  ExplainOptions options;
  Console console;
};

ExitCode run(ExplainRequest& request) {
  Console& console = request.console;
  validate(request.options);
  require_safe_output(request.output, {request.model});
  if (!request.output.empty()) require_model_extension(request.output);
  console.open_page({request.model, request.output});
  std::optional<ExitOnSignal> guard(console.render_interrupted(kExplainMethod));
  const Stopwatch clock;
  const LinearProgram lp =
      load_model(request.model, console, request.options.exact, request.options.threads);
  const double read_seconds = clock.seconds();
  guard.reset();

  std::optional<ProgressLine> line(std::in_place, stderr, terminal_width(stderr));
  const Explanation explanation = explain(lp, request.options, console.control(*line));
  line.reset();
  const auto warn = [&](const std::string& text) { console.warn(text); };
  return console.deliver(
      explanation.status, explanation_summary(lp, explanation, read_seconds),
      [] { return page::Html(); },
      [&] {
        if (request.output.empty()) return;
        if (!explanation.conflict)
          return warn(request.output + ": not written, as no conflict was found");
        write_model(request.output, conflict_model(lp, *explanation.conflict),
                    {.on_warning = warn});
      });
}

}  // namespace

Command explain_command() {
  const auto request = std::make_shared<ExplainRequest>();
  Command command{
      .name = "explain",
      .summary = "Say which constraints make a model infeasible, or which columns unbounded",
      .examples = {"infimum explain model.lp",
                   "infimum explain year.mps.gz --output conflict.lp --time-limit 60 --json"},
      .arguments = {path_argument("MODEL", kModelHelp, request->model),
                    output_argument("Write the conflict as a model, .lp or .mps", request->output)},
      .run = [request] { return run(*request); }};
  for (const char* name : {"relaxation", "relax", "method", "tolerance", "exact", "gap",
                           "node-limit", "threads", "time-limit"})
    add_options(command, request->options, name);
  request->console.add_solve_flags(command);
  return command;
}

}  // namespace infimum::cli
