#include "cli/regression_files.hpp"

#include <fmt/core.h>

#include "cli/arguments.hpp"
#include "formats/array/csv_cells.hpp"
#include "infimum/error.hpp"

namespace infimum::cli {
namespace {

/// The names are a line of CSV, so one with a comma stands in quotes.
Argument names_argument(std::string flag, std::string help, std::vector<std::string>& names) {
  auto assign = [flag, &names](const std::string& text) {
    std::vector<formats::Cell> cells;
    if (!formats::split_cells(text, ',', cells) || cells.empty()) {
      throw InputError(flag + " needs names with commas between them");
    }
    for (const formats::Cell& cell : cells) names.push_back(formats::name_in(cell));
  };
  return {.name = std::move(flag),
          .value_name = "NAME,...",
          .help = std::move(help),
          .assign = std::move(assign),
          .adds_up = true};
}

}  // namespace

void RegressionRequest::add_regression_files(Command& command) {
  add_files(command, "The response, one number for each row of A; not needed if A holds it");
  std::ranges::find(command.arguments, "B", &Argument::name)->is_optional = true;
  command.arguments.insert(
      command.arguments.end(),
      {{"--response", "NAME", "The column of A, by its header, that is the response",
        [this](const std::string& name) { response = name; }},
       names_argument("--drop", "Columns of A to leave out, by their headers", dropped),
       switch_argument("--names",
                       "Write the columns' names to --output, as --response and --drop do",
                       wants_names),
       path_argument("--sample-weights", "A factor on the squared residual of each row",
                     sample_weights)});
  signals.add_flags(command);
}

SignalInput read_regression(RegressionRequest& request, LassoOptions& options) {
  if (!request.response.empty() && !request.b.empty()) {
    throw InputError("give either B or --response (see 'infimum lasso --help')");
  }
  SignalInput input = request.signals.read(request, options);
  if (input.b.cols != 1 && !request.signals.is_joint()) {
    throw InputError(
        request.b, 0,
        fmt::format("it has {} columns, but the lasso takes one, or several with --joint",
                    input.b.cols));
  }
  if (request.wants_names && input.names.empty()) {
    throw InputError(request.a, 0, "--names needs a header with a name for each column");
  }
  options.sample_weights =
      read_weights(request.sample_weights, input.b.rows, request.console, "rows");
  return input;
}

void write_coefficients(const RegressionRequest& request, const std::vector<std::string>& names,
                        const std::vector<LassoResult>& results, bool is_path) {
  if (request.output.empty()) return;
  OutputNames labels;
  if (request.wants_names || !request.response.empty() || !request.dropped.empty()) {
    labels = {{"name"}, names};
    for (const LassoResult& result : results) {
      labels.headings.push_back(is_path ? fmt::format("lambda={}", result.lambda) : "coefficient");
    }
  }
  std::vector<std::span<const double>> columns;
  columns.reserve(results.size());
  for (const LassoResult& result : results) columns.emplace_back(result.x);
  write_columns(request.output, columns, is_path, request.console, labels);
}

}  // namespace infimum::cli
