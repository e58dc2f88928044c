#include <filesystem>
#include <map>
#include <memory>

#include "base/stopwatch.hpp"
#include "cli/arguments.hpp"
#include "cli/files.hpp"
#include "cli/signals.hpp"
#include "infimum/error.hpp"
#include "report/batch_summary.hpp"
#include "run/lp_outputs.hpp"

namespace infimum::cli {
namespace {

struct BatchRequest {
  std::vector<std::string> models;
  std::string folder;
  LpOptions options;
  Console console;
};

/// The solution of a/b.mps.gz goes to b.mps.gz.json.
std::vector<std::string> solution_paths(const BatchRequest& request) {
  namespace fs = std::filesystem;
  std::vector<std::string> paths(request.models.size());
  if (request.folder.empty()) return paths;
  std::error_code ignored;  // Writing says what is wrong.
  fs::create_directories(request.folder, ignored);
  std::map<std::string, std::string> owners;
  for (std::size_t k = 0; k < paths.size(); ++k) {
    const std::string& model = request.models[k];
    paths[k] = fs::path(request.folder) / fs::path(model).filename().concat(".json");
    if (const auto [owner, is_new] = owners.emplace(paths[k], model); !is_new)
      throw InputError(owner->second + " and " + model + " would both write " + paths[k]);
    require_safe_output(paths[k], {model});
  }
  return paths;
}

std::vector<SimplexSolver> read_models(const BatchRequest& request) {
  const ExitOnSignal guard(request.console.render_interrupted("batch"));
  std::vector<SimplexSolver> solvers;
  solvers.reserve(request.models.size());
  for (const std::string& path : request.models) {
    solvers.emplace_back(
        load_model(path, request.console, request.options.exact, request.options.threads));
  }
  return solvers;
}

ExitCode run_batch(const BatchRequest& request) {
  validate(request.options);
  std::vector<SimplexSolver> solvers = read_models(request);
  const std::vector<std::string> paths = solution_paths(request);
  std::vector<SimplexSolver*> models(solvers.size());
  std::ranges::transform(solvers, models.begin(), [](SimplexSolver& solver) { return &solver; });
  const Stopwatch clock;
  const std::vector results = solve_all(models, request.options, {.stop = &stop_token()});
  const Summary summary = batch_summary(request.models, results, clock.seconds());

  ExitCode code = ExitCode::answered;
  request.console.save_or_print(summary, [&] {
    for (std::size_t k = 0; k < results.size(); ++k) {
      const auto warn = [&](const std::string& text) {
        request.console.warn(request.models[k] + ": " + text);
      };
      if (results[k].error) {
        print_error(request.models[k] + ": " + error_of(results[k]));
        code = ExitCode::bad_input;
        continue;
      }
      if (!is_definite(results[k].status)) code = std::max(code, ExitCode::unanswered);
      for (const std::string& warning : results[k].evidence.warnings) warn(warning);
      if (const auto text = device_warning(results[k].device.value_or(DeviceUsage{}))) warn(*text);
      LpOutputs{paths[k]}.save(solvers[k].program(), results[k], warn, &stop_token());
    }
  });
  print(request.console.render(summary));
  return code;
}

}  // namespace

Command batch_command() {
  const auto request = std::make_shared<BatchRequest>();
  Command command{
      .name = "batch",
      .summary = "Solve many models side by side, on threads or on several accelerators",
      .examples = {"infimum batch hours/*.mps --output-folder solutions",
                   "infimum batch hours/*.mps --device udp://192.168.1.50,udp://192.168.1.51"},
      .arguments = {{.name = "MODEL",
                     .value_name = "FILE",
                     .help = kModelHelp,
                     .assign = [&models = request->models](
                                   const std::string& path) { models.push_back(path); },
                     .adds_up = true},
                    text_argument("--output-folder", "DIR",
                                  "Write each solution there, as its model's file name with .json",
                                  request->folder),
                    device_argument(request->options.device)},
      .run = [request] { return run_batch(*request); }};
  add_options(command, request->options);
  request->console.add_flags(command);
  return command;
}

}  // namespace infimum::cli
