#include <memory>

#include "base/stopwatch.hpp"
#include "cli/arguments.hpp"
#include "cli/files.hpp"
#include "cli/signals.hpp"
#include "infimum/lp_files.hpp"
#include "infimum/lp_transform.hpp"
#include "lp/model/conditions.hpp"
#include "report/lp_summary.hpp"

namespace infimum::cli {
namespace {

struct ConvertRequest {
  std::string input;
  std::string output;
  bool presolve = false;
  bool standard_form = false;
  bool relax = false;
  bool fixed_mps = false;
  bool cplex_lp = false;
  Console console;
};

struct Conversion {
  LinearProgram lp;
  Summary summary;
};

Conversion read_and_transform(const ConvertRequest& request) {
  const ExitOnSignal guard(request.console.render_interrupted("convert"));
  const Stopwatch reading;
  LinearProgram lp = load_model(request.input, request.console);
  const double read_seconds = reading.seconds();
  const LpSize original = size_of(lp);
  const Sense sense = lp.sense;

  const Stopwatch computing;
  if (request.relax) lp::relax(lp);
  if (request.presolve || request.standard_form) require_continuous(lp, request.input);
  if (request.presolve) lp = presolved(lp);
  if (request.standard_form) lp = standard_form(lp);

  Summary summary(to_string(Status::done), "convert", 0, computing.seconds());
  add_size(summary, "Read", "model", original);
  add_size(summary, "Written", "written", size_of(lp));
  const bool negated = lp.sense != sense;
  if (negated) summary.add_line("Objective", "negated, since the standard form maximises");
  summary.add_field("objective_negated", negated);
  summary.add_field("read_seconds", read_seconds);
  return {std::move(lp), std::move(summary)};
}

ModelFormat written_format(const ConvertRequest& request) {
  if (request.fixed_mps && request.cplex_lp) throw InputError("give either --fixed-mps or --lp");
  if (request.fixed_mps) return ModelFormat::fixed_mps;
  return request.cplex_lp ? ModelFormat::cplex_lp : ModelFormat::automatic;
}

ExitCode run(const ConvertRequest& request) {
  const ModelFormat format = written_format(request);
  const Console& console = request.console;
  require_safe_output(request.output, {request.input});
  const Conversion conversion = read_and_transform(request);
  try {
    write_model(request.output, conversion.lp,
                {.format = format,
                 .on_warning = [&](const std::string& text) { console.warn(text); },
                 .stop = &stop_token()});
  } catch (const Interrupted&) {
    print(console.render_interrupted("convert"));
    return ExitCode::unanswered;
  }
  print(console.render(conversion.summary));
  return ExitCode::answered;
}

}  // namespace

Command convert_command() {
  const auto request = std::make_shared<ConvertRequest>();
  Command command{
      .name = "convert",
      .summary = "Write a model in another format, presolved, or in standard form",
      .examples = {"infimum convert model.mps.gz model.lp",
                   "infimum convert commitment.lp reduced.mps.gz --relax --presolve",
                   "infimum convert model.lp textbook.mps --standard-form --fixed-mps"},
      .arguments = {path_argument("IN", kModelHelp, request->input),
                    output_argument("OUT", "Ends in .mps or .lp, then .gz, .bz2, .xz, .zst or .zip",
                                    request->output),
                    switch_argument("--presolve", "Write the model that presolve leaves",
                                    request->presolve),
                    switch_argument("--standard-form", "Write as: maximise, equalities, x >= 0",
                                    request->standard_form),
                    switch_argument("--relax", "Treat integer columns as continuous",
                                    request->relax),
                    switch_argument("--fixed-mps", "Write fixed-column MPS", request->fixed_mps),
                    switch_argument("--lp", "Write CPLEX LP, as when OUT is -", request->cplex_lp)},
      .run = [request] { return run(*request); }};
  request->console.add_flags(command);
  return command;
}

}  // namespace infimum::cli
