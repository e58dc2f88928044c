// `sim fit`, `sim predict` and `sim export`.
#include <array>
#include <memory>

#include "base/option_ranges.hpp"
#include "base/stopwatch.hpp"
#include "cli/arguments.hpp"
#include "cli/files.hpp"
#include "cli/ranks.hpp"
#include "cli/recovery.hpp"
#include "cli/signals.hpp"
#include "formats/io/compression.hpp"
#include "formats/io/standard_stream.hpp"
#include "infimum/matrix_files.hpp"
#include "infimum/sim_files.hpp"
#include "report/page/pictures.hpp"
#include "report/sim_summary.hpp"

namespace infimum::cli {
namespace {

constexpr OptionInfo kSparsity{"sparsity",
                               "The share of the network's weights to drop, such as 0.9"};
constexpr OptionInfo kRowLambda{"lambda", "The penalty instead; 0.001 to 0.05 is usual"};
constexpr const char* kImplicitModelHelp = "An .npz file from sim fit";
constexpr const char* kInputsHelp = "Samples by features: .npy, Matrix Market, CSV or TSV";
/// Text beyond a quarter of this waits in a scratch file, so that memory does not grow with it.
constexpr std::int64_t kInputMemory = std::int64_t{128} << 20;

void require_extension(const std::string& path, const std::string& what,
                       const std::string& extension) {
  if (path.empty() || formats::is_standard_stream(path)) return;
  if (formats::format_extension(path) != extension)
    throw InputError(path, 0, "the name of a " + what + " must end in " + extension);
}

template <class Options>
struct SimRequest {
  std::string model;
  std::string inputs;
  std::string output;
  Options options;
  Console console;

  [[nodiscard]] Matrix read_inputs(Index width) const {
    Matrix matrix =
        read_matrix(inputs, {.on_warning = [this](const std::string& text) { console.warn(text); },
                             .memory_limit = kInputMemory});
    // A list of numbers reads as a column, and is one sample.
    auto* dense = std::get_if<DenseArray>(&matrix);
    if (dense != nullptr && dense->cols == 1 && dense->rows == width)
      std::swap(dense->rows, dense->cols);
    return matrix;
  }

  /// Runs `work` with a progress line. Its complaints gain the name of the file that they are
  /// about.
  template <class Work>
  auto with_progress(Work work) const {
    ProgressLine line(stderr, terminal_width(stderr));
    try {
      return work(console.control(line));
    } catch (const InputError& error) {
      const std::string cause = error.what();
      if (!error.file().empty()) throw;
      if (cause.find("of the inputs") != std::string::npos) throw InputError(inputs, 0, cause);
      if (cause.starts_with("the network") || cause.starts_with("the model"))
        throw InputError(model, 0, cause);
      throw;
    }
  }
};

ExitCode run(SimRequest<SimOptions>& request) {
  SimOptions& options = request.options;
  require_options_in_range(options);
  if (options.sparsity.has_value() == options.lambda.has_value()) {
    throw InputError("give either --sparsity or --lambda (see 'infimum sim fit --help')");
  }
  join_options(options);
  require_extension(request.output, "model", ".npz");
  if (leads()) require_safe_output(request.output, {request.model, request.inputs});
  request.console.open_page({request.model, request.inputs, request.output});

  const Stopwatch clock;
  std::optional<ExitOnSignal> guard(request.console.render_interrupted(
      kAdmmFormNames.at(static_cast<std::size_t>(options.form))));
  const Network network = read_network_to_fit(request.model, options);
  const Matrix inputs = request.read_inputs(network.exact.inputs());
  require_same_on_all_ranks(std::array{1.0 * network.exact.states(), infinity_norm(network.exact.b),
                                       static_cast<double>(network.exact.weights())},
                            request.model);
  require_same_on_all_ranks(std::array{1.0 * rows_of(inputs), 1.0 * cols_of(inputs)},
                            request.inputs);
  guard.reset();
  const double read_seconds = clock.seconds();

  const SimFit fit = request.with_progress([&](const Control& control) {
    return fit_implicit_model(network, inputs, options, control);
  });
  if (const auto warning = growth_warning(network, fit)) request.console.warn(*warning);
  const auto picture = [&] { return fit.model ? page::picture_of(*fit.model) : page::Html(); };
  return request.console.deliver(fit.status, fit_summary(network, fit, options, read_seconds),
                                 picture, [&] {
                                   if (fit.model && !request.output.empty())
                                     write_implicit_model(request.output, *fit.model);
                                 });
}

ExitCode run(SimRequest<PredictOptions>& request) {
  require_options_in_range(request.options);
  require_array_output(request.output, {request.model, request.inputs});
  request.console.open_page({request.model, request.inputs, request.output});

  const Stopwatch clock;
  std::optional<ExitOnSignal> guard(request.console.render_interrupted(kPredictMethod));
  const ImplicitModel model = read_implicit_model(request.model);
  const Matrix inputs = request.read_inputs(model.inputs());
  guard.reset();
  const double read_seconds = clock.seconds();

  const Prediction prediction = request.with_progress(
      [&](const Control& control) { return predict(model, inputs, request.options, control); });
  const auto picture = [&] { return page::picture_of(model); };
  return request.console.deliver(prediction.status,
                                 prediction_summary(model, prediction, read_seconds), picture, [&] {
                                   if (prediction.status == Status::done && !request.output.empty())
                                     write_array(request.output, prediction.outputs);
                                 });
}

ExitCode run(SimRequest<ExportOptions>& request) {
  if (request.output.empty())
    throw InputError("give the file to write with --output (see 'infimum sim export --help')");
  require_extension(request.output, "network", ".onnx");
  require_safe_output(request.output, {request.model});

  const Stopwatch reading;
  std::optional<ExitOnSignal> guard(request.console.render_interrupted(kExportMethod));
  const ImplicitModel model = read_implicit_model(request.model);
  guard.reset();
  const double read_seconds = reading.seconds();

  const Stopwatch writing;
  const ExportedNetwork exported = request.with_progress(
      [&](const Control&) { return export_network(request.output, model, request.options); });
  print(request.console.render(export_summary(model, exported, writing.seconds(), read_seconds)));
  return ExitCode::answered;
}

}  // namespace

Command sim_fit_command() {
  const auto request = std::make_shared<SimRequest<SimOptions>>();
  Command command{
      .name = "sim fit",
      .summary = "Turn a trained network into a sparse implicit model",
      .examples = {"infimum sim fit net.onnx samples.npy --sparsity 0.9 --output model.npz",
                   "infimum sim fit net.onnx samples.csv --lambda 0.01 --device opencl:0,1"},
      .run = [request] { return run(*request); },
      .spans_ranks = true};
  command.arguments = {path_argument("NETWORK", "An ONNX file", request->model),
                       path_argument("INPUTS", kInputsHelp, request->inputs),
                       output_argument("Write the model as .npz", request->output),
                       optional_argument(kSparsity, request->options.sparsity),
                       optional_argument(kRowLambda, request->options.lambda),
                       text_argument("--device", "SPEC",
                                     "Where ADMM runs: cpu, opencl, or a list such as opencl:0,1",
                                     request->options.device)};
  add_options(command, request->options);
  request->console.add_solve_flags(command);
  return command;
}

Command sim_predict_command() {
  const auto request = std::make_shared<SimRequest<PredictOptions>>();
  Command command{.name = "sim predict",
                  .summary = "Run an implicit model on samples",
                  .examples = {"infimum sim predict model.npz samples.npy --output scores.csv"},
                  .run = [request] { return run(*request); }};
  command.arguments = {
      path_argument("MODEL", kImplicitModelHelp, request->model),
      path_argument("INPUTS", kInputsHelp, request->inputs),
      output_argument("Write samples by outputs as .npy, .csv or .tsv", request->output)};
  add_options(command, request->options);
  request->console.add_solve_flags(command);
  return command;
}

Command sim_export_command() {
  const auto request = std::make_shared<SimRequest<ExportOptions>>();
  Command command{.name = "sim export",
                  .summary = "Write an implicit model as an ONNX network",
                  .examples = {"infimum sim export model.npz --output small.onnx",
                               "infimum sim export model.npz --output small.onnx --sparse"},
                  .run = [request] { return run(*request); }};
  command.arguments = {path_argument("MODEL", kImplicitModelHelp, request->model),
                       output_argument("The .onnx file to write", request->output)};
  add_options(command, request->options);
  request->console.add_flags(command);
  return command;
}

}  // namespace infimum::cli
