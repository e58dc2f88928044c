#include "cli/recovery.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include "cli/arguments.hpp"
#include "cli/files.hpp"
#include "cli/ranks.hpp"
#include "infimum/error.hpp"
#include "infimum/matrix_files.hpp"
#include "parallel/mpi/launched.hpp"

namespace infimum::cli {
namespace {

MatrixFileOptions file_options(const Console& console, std::int64_t memory_limit) {
  return {.on_warning = [&console](const std::string& text) { console.warn(text); },
          .memory_limit = memory_limit};
}

/// One row of `length` numbers is taken as a column.
DenseArray upright(DenseArray array, Index length) {
  if (array.rows == 1 && array.cols == length) std::swap(array.rows, array.cols);
  return array;
}

/// Ranks that read different problems would fall out of step, and hang.
void require_same_shape(Index rows, Index cols, std::size_t kind, const std::string& path) {
  require_same_on_all_ranks(
      std::array{static_cast<double>(rows), static_cast<double>(cols), static_cast<double>(kind)},
      path);
}

}  // namespace

void require_same_numbers(const DenseArray& array, const std::string& path) {
  if (ranks().size() == 1) return;
  require_same_shape(array.rows, array.cols, 0, path);
  for (Index col = 0; col < array.cols; ++col) require_same_on_all_ranks(array.column(col), path);
}

void RecoveryRequest::add_files(Command& command, std::string b_help) {
  command.arguments.push_back(
      path_argument("A", "The matrix: .npy, .npz, MATLAB, Matrix Market, libsvm, CSV or TSV", a));
  command.arguments.push_back(path_argument("B", std::move(b_help), b));
  command.arguments.push_back(output_argument("Write x as .npy, .csv or .tsv", output));
  command.arguments.push_back(
      path_argument("--weights", "A factor on the penalty of each column", weights));
  command.arguments.push_back(path_argument("--start", "A guess of x to start from", start));
}

void RecoveryRequest::prepare_outputs(std::vector<std::string> outputs,
                                      const std::string& other_input) {
  std::vector files{a, b, weights, start, other_input};
  outputs.push_back(output);
  for (const std::string& path : outputs) {
    require_array_output(path, files);
    files.push_back(path);
  }
  console.open_page(files);
}

void require_array_output(const std::string& path, const std::vector<std::string>& others) {
  if (path.empty()) return;
  require_array_extension(path);
  if (leads()) require_safe_output(path, others);
}

RecoveryInput read_problem(const RecoveryRequest& request, const L1Options& options) {
  MatrixFileOptions reading = file_options(request.console, options.memory_limit);
  MatrixFileOptions by_name = reading;
  by_name.response_column = request.response;
  by_name.dropped_columns = request.dropped;
  Table table = read_table(request.a, by_name);
  if (request.b.empty() && table.response.empty()) {
    throw InputError(request.a, 0, "it holds no response; give the file B, or --response NAME");
  }
  const Matrix& a = table.real;
  require_same_shape(rows_of(a), cols_of(a), a.index(), request.a);
  reading.prefers_vector = true;
  Table sides = request.b.empty() ? Table{.response = std::move(table.response)}
                                  : read_table(request.b, reading);
  const auto finite = [&](const Matrix& part) {
    return upright(to_finite_array(part, request.b, reading), rows_of(a));
  };
  const auto responses = static_cast<Index>(sides.response.size());
  DenseArray b =
      responses > 0 ? DenseArray::of(std::move(sides.response), responses, 1) : finite(sides.real);
  require_same_numbers(b, request.b.empty() ? request.a : request.b);
  if (b.rows != rows_of(a) || b.cols == 0) {
    throw InputError(request.b, 0,
                     fmt::format("its shape is {} x {}, but it needs one row for each row of {}, "
                                 "whose shape is {} x {}",
                                 b.rows, b.cols, request.a, rows_of(a), cols_of(a)));
  }
  return {a, std::move(b), std::move(table.column_names), std::move(table.imaginary),
          sides.imaginary ? std::optional(finite(*sides.imaginary)) : std::nullopt};
}

std::vector<double> read_weights(const std::string& path, Index count, const Console& console,
                                 std::string_view lines) {
  if (path.empty()) return {};
  const DenseArray array =
      upright(read_array(path, file_options(console, MatrixFileOptions{}.memory_limit)), count);
  require_same_numbers(array, path);
  if (array.rows != count || array.cols != 1) {
    throw InputError(
        path, 0,
        fmt::format("its shape is {} x {}, but it needs one weight for each of the {} {} of A",
                    array.rows, array.cols, count, lines));
  }
  std::vector<double> weights = array.column(0);
  const auto negative = std::ranges::find_if(weights, [](double weight) { return weight < 0; });
  if (negative != weights.end()) {
    throw InputError(path, 0,
                     fmt::format("weight {} is {}, but must be 0 or more",
                                 negative - weights.begin() + 1, *negative));
  }
  return weights;
}

void solve_with_progress(const RecoveryRequest& request,
                         const std::function<void(const Control&)>& solve) {
  ProgressLine line(stderr, terminal_width(stderr));
  try {
    solve(request.console.control(line));
  } catch (const InputError& error) {
    const std::string cause = error.what();
    const bool is_about_a = cause.starts_with("A ") || cause.find(" of A ") != std::string::npos;
    if (is_about_a && error.file().empty()) throw InputError(request.a, 0, cause);
    throw;
  }
}

std::optional<DenseArray> side_by_side(const std::string& path,
                                       std::span<const std::span<const double>> columns,
                                       const Console* console) {
  const auto warn = [&](const std::string& text) {
    if (console != nullptr) console->warn(path + ": " + text);
  };
  std::size_t rows = 0;
  for (const auto column : columns) rows = std::max(rows, column.size());
  if (rows == 0) {
    warn("not written, as the solve ended without a point");
    return std::nullopt;
  }
  std::vector<double> values(rows * columns.size(), std::numeric_limits<double>::quiet_NaN());
  for (std::size_t k = 0; k < columns.size(); ++k) {
    if (columns[k].empty()) warn(fmt::format("column {} is NaN, as it has no point", k + 1));
    std::ranges::copy(columns[k], values.data() + k * rows);
  }
  return DenseArray::of(std::move(values), static_cast<Index>(rows),
                        static_cast<Index>(columns.size()), Layout::by_columns);
}

void write_columns(const std::string& path, std::span<const std::span<const double>> columns,
                   bool as_matrix, const Console& console, const OutputNames& names) {
  const std::optional<DenseArray> array = side_by_side(path, columns, &console);
  if (!array) return;
  if (names.rows.empty()) return write_array(path, *array, !as_matrix);
  write_named_array(path, *array, names.headings, names.rows, !as_matrix);
}

}  // namespace infimum::cli
