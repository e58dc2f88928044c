#include "cli/signal_files.hpp"

#include <fmt/core.h>

#include "cli/arguments.hpp"
#include "infimum/error.hpp"

namespace infimum::cli {
namespace {

/// Row by row. It may hold NaN.
std::vector<double> entries_by_rows(const Matrix& matrix, const std::string& path) {
  const auto* dense = std::get_if<DenseArray>(&matrix);
  const DenseArray array = dense != nullptr ? *dense : to_finite_array(matrix, path);
  std::vector<double> entries(static_cast<std::size_t>(array.rows) * array.cols);
  for (Index j = 0; j < array.cols; ++j) {
    const std::vector<double> column = array.column(j);
    for (std::size_t i = 0; i < column.size(); ++i) entries[i * array.cols + j] = column[i];
  }
  return entries;
}

Table read_whole_table(const std::string& path, const Console& console, bool prefers_vector) {
  MatrixFileOptions options{.on_warning = [&](const std::string& text) { console.warn(text); }};
  options.prefers_vector = prefers_vector;
  return read_table(path, options);
}

void read_mask(const std::string& path, const Console& console, Sampling& sampling) {
  const Table mask = read_whole_table(path, console, false);
  if (mask.imaginary) throw InputError(path, 0, "a mask must hold 0 and 1, not complex numbers");
  sampling.shape = {rows_of(mask.real), cols_of(mask.real)};
  (void)signal_size(sampling);
  const std::vector<double> marks = entries_by_rows(mask.real, path);
  for (Index at = 0; at < std::ssize(marks); ++at) {
    if (marks[at] == 1) sampling.kept.push_back(at);
    if (marks[at] == 0 || marks[at] == 1) continue;
    throw InputError(
        path, 0,
        fmt::format("a mask must hold 0 and 1, but this has {} in row {}, column {}", marks[at],
                    at / sampling.shape[1] + 1, at % sampling.shape[1] + 1));
  }
  if (sampling.kept.empty()) throw InputError(path, 0, "the mask keeps no sample");
}

/// From a list of the samples, or from a whole array whose other entries do not count.
DenseArray samples_in(const Matrix& part, const Sampling& sampling, const std::string& path) {
  const auto count = static_cast<Index>(sampling.kept.size());
  const Index rows = rows_of(part);
  const Index cols = cols_of(part);
  const bool is_list = std::min(rows, cols) == 1;
  const bool is_whole = std::vector{rows, cols} == sampling.shape ||
                        (is_list && std::vector{cols, rows} == sampling.shape);
  if (!is_whole && !(is_list && std::max(rows, cols) == count)) {
    throw InputError(path, 0,
                     fmt::format("its shape is {} x {}, but it needs the mask's shape, {} x {}, or "
                                 "one number for each of the mask's {} ones",
                                 rows, cols, sampling.shape[0], sampling.shape[1], count));
  }
  std::vector<double> samples = entries_by_rows(part, path);
  for (Index i = 0; is_whole && i < count; ++i) samples[i] = samples[sampling.kept[i]];
  samples.resize(count);
  return to_finite_array(DenseArray::of(std::move(samples), count, 1), path);
}

}  // namespace

void SignalFiles::add_flags(Command& command) {
  add_options(command, sampling_);
  for (Argument& flag : std::span(command.arguments).last(2)) {
    flag.assign = [this, assign = flag.assign](const std::string& text) {
      assign(text);
      has_mask_ = true;
    };
  }
  command.arguments.insert(
      command.arguments.end(),
      {output_argument("--signal-output", "With a mask, write the signal or image itself",
                       signal_output_),
       switch_argument("--joint", "The columns of B are signals with one support", is_joint_),
       switch_argument("--real", "Keep x real, though A or B is complex", is_real_)});
}

SignalProblem one_signal(SignalProblem problem, Index signal) {
  const auto pick = [signal](DenseArray& b) { b = DenseArray::of(b.column(signal), b.rows, 1); };
  pick(problem.b);
  if (problem.imaginary_b) pick(*problem.imaginary_b);
  return problem;
}

SignalInput SignalFiles::read_input(const RecoveryRequest& request, const L1Options& options,
                                    bool is_nonnegative) {
  if (!has_mask_ && !signal_output_.empty())
    throw InputError("--signal-output needs --sampled or --basis");
  const RecoveryInput input = has_mask_ ? read_samples(request) : read_problem(request, options);
  SignalProblem problem{input.a, input.b, input.imaginary_b, is_real_};
  if (input.imaginary_a) problem.a = ComplexMatrix{input.a, *input.imaginary_a};
  if (spectrum_) problem.a = spectrum_;
  if (!problem.has_complex_data() && !(is_joint_ && input.b.cols > 1))
    return {input, std::nullopt, input.a};
  return {input, problem, {is_joint_ ? problem : one_signal(problem, 0), is_nonnegative}};
}

RecoveryInput SignalFiles::read_samples(const RecoveryRequest& request) {
  if (request.b.empty() || !request.dropped.empty() || is_joint_)
    throw InputError("a mask needs the file B, with one signal, and has no columns to choose");
  read_mask(request.a, request.console, sampling_);
  const Table b = read_whole_table(request.b, request.console, true);
  RecoveryInput input{.b = samples_in(b.real, sampling_, request.b)};
  if (b.imaginary) input.imaginary_b = samples_in(*b.imaginary, sampling_, request.b);
  require_same_numbers(input.b, request.b);
  const SignalMatrix a = sampling_operator(sampling_);
  if (const auto* real = std::get_if<Matrix>(&a)) input.a = *real;
  if (const auto* complex = std::get_if<2>(&a)) spectrum_ = *complex;
  return input;
}

void SignalFiles::write_signal(std::span<const double> x, const MatrixOutline& outline,
                               const Console& console) const {
  if (signal_output_.empty()) return;
  const std::vector<double> signal = x.empty() ? std::vector<double>() : signal_of(sampling_, x);
  write_signals(signal_output_, {signal}, sampling_.shape[1], outline.width, false, console);
}

std::vector<double> read_start(const std::string& path, const MatrixOutline& outline,
                               const Console& console) {
  if (path.empty()) return {};
  const Table table = read_whole_table(path, console, outline.signals == 1);
  const Index rows = rows_of(table.real);
  const Index cols = cols_of(table.real);
  const bool is_row = outline.signals == 1 && rows == 1 && cols == outline.cols;
  if (!is_row && (rows != outline.cols || cols != outline.signals)) {
    throw InputError(
        path, 0,
        fmt::format(
            "its shape is {} x {}, but it needs {} for each of the {} columns of A", rows, cols,
            outline.signals == 1 ? "one number" : fmt::format("{} numbers", outline.signals),
            outline.cols));
  }
  const Index parts = outline.width / outline.signals;
  if (table.imaginary && parts == 1) throw InputError(path, 0, "it is complex, but x is real");
  std::vector<double> start(static_cast<std::size_t>(outline.cols) * outline.width);
  for (Index part = 0; part < (table.imaginary ? 2 : 1); ++part) {
    const DenseArray array = to_finite_array(part == 0 ? table.real : *table.imaginary, path);
    require_same_numbers(array, path);
    const std::vector<double> entries = entries_by_rows(array, path);
    for (std::size_t k = 0; k < entries.size(); ++k) start[k * parts + part] = entries[k];
  }
  return start;
}

void write_signals(const std::string& path, const std::vector<std::span<const double>>& arrays,
                   Index signals, Index parts, bool as_matrix, const Console& console) {
  if (path.empty()) return;
  std::array<std::vector<std::vector<double>>, 2> columns;
  for (const std::span<const double> array : arrays) {
    const Index width = signals * parts;
    for (Index channel = 0; channel < width; ++channel) {
      std::vector<double>& column = columns.at(channel % parts).emplace_back();
      for (std::size_t k = channel; k < array.size(); k += width) column.push_back(array[k]);
    }
  }
  const auto spans = [&](int part) {
    return std::vector<std::span<const double>>(columns.at(part).begin(), columns.at(part).end());
  };
  as_matrix = as_matrix || columns[0].size() > 1;
  if (parts == 1) return write_columns(path, spans(0), as_matrix, console);
  if (const auto real = side_by_side(path, spans(0), &console))
    write_complex_array(path, *real, side_by_side(path, spans(1), nullptr).value_or(*real),
                        !as_matrix);
}

}  // namespace infimum::cli
