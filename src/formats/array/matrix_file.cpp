#include <fmt/core.h>

#include "formats/array/array_store.hpp"
#include "formats/array/matrix_formats.hpp"
#include "formats/io/text.hpp"
#include "formats/io/zip_archive.hpp"
#include "infimum/matrix_files.hpp"

namespace infimum {
namespace {

using formats::ArraySource;
using formats::FileMonitor;

void refuse_containers(std::string_view start, const std::string& file) {
  if (start.starts_with("\x89HDF")) {
    throw InputError(file, 0, "this is an HDF5 file, which is read only as MATLAB saves it");
  }
  if (start.starts_with("MATLAB ") && start.find("MAT-file") != std::string_view::npos) {
    throw InputError(file, 0, "the MATLAB file is truncated or corrupt inside its header");
  }
  if (!start.empty() && start.size() < formats::kNpyMagic.size() &&
      formats::kNpyMagic.starts_with(start)) {
    throw InputError(file, 0, "the file is truncated inside its .npy header");
  }
}

DenseArray to_dense(const SparseMatrix& matrix, const std::string& file, const FileMonitor& monitor,
                    std::int64_t memory_limit) {
  if (static_cast<std::size_t>(matrix.rows) * matrix.cols > formats::max_claim(matrix.nonzeros())) {
    throw InputError(
        file, 0,
        fmt::format("{} by {} with {} entries is too large to be read as a dense array",
                    matrix.rows, matrix.cols, matrix.nonzeros()));
  }
  formats::ArrayStore store(memory_limit);
  std::vector<double> column;
  for (Index j = 0; j < matrix.cols; ++j) {
    monitor.poll();
    column.assign(matrix.rows, 0);
    for (Index k = matrix.start[j]; k < matrix.start[j + 1]; ++k) {
      column[matrix.index[k]] = matrix.value[k];
    }
    store.append(std::as_bytes(std::span(column)));
  }
  return store.finish({.rows = matrix.rows, .cols = matrix.cols, .layout = Layout::by_columns});
}

void require_finite(const DenseArray& array, const std::string& file, const FileMonitor& monitor) {
  constexpr std::size_t kPiece = 4096;
  const std::size_t count = static_cast<std::size_t>(array.rows) * array.cols;
  std::vector<double> piece;
  for (std::size_t done = 0; done < count; done += piece.size()) {
    monitor.poll();
    piece.resize(std::min(count - done, kPiece));
    array.read(done, piece);
    const auto bad =
        std::find_if(piece.begin(), piece.end(), [](double x) { return !std::isfinite(x); });
    if (bad == piece.end()) continue;
    const std::size_t at = done + (bad - piece.begin());
    const bool by_rows = array.layout == Layout::by_rows;
    throw InputError(file, 0,
                     fmt::format("row {}, column {} is {}, and every number must be finite",
                                 1 + (by_rows ? at / array.cols : at % array.rows),
                                 1 + (by_rows ? at % array.cols : at / array.rows),
                                 std::isnan(*bad) ? "NaN" : "infinite"));
  }
}

/// Names choose among the columns of a table, and nothing in the other formats.
void refuse_names(const ArraySource& source, std::string_view format, bool has_members = false) {
  if (!source.options.response_column.empty() || !source.options.dropped_columns.empty()) {
    source.fail(fmt::format(
        "this is {}; columns can be chosen by name only in CSV or TSV with a header", format));
  }
  if (!has_members && !source.member.empty()) {
    source.fail(fmt::format("this is {}, which has no part named {}", format,
                            formats::quote(source.member)));
  }
}

Table read_text_table(formats::InputFile input, const ArraySource& source) {
  formats::LineReader lines(std::move(input),
                            {.on_warning = source.options.on_warning, .stop = source.options.stop});
  do {
    if (!lines.next()) lines.fail_at(0, "the file is empty");
  } while (formats::trim(lines.line()).empty());
  if (formats::is_matrix_market_banner(lines.line())) {
    refuse_names(source, "a Matrix Market file");
    return formats::read_matrix_market(lines, source);
  }
  if (formats::is_libsvm(lines)) {
    refuse_names(source, "a libsvm file");
    return formats::read_libsvm(lines, source);
  }
  return formats::read_csv(lines, source);
}

Table read_any_table(const ArraySource& source) {
  source.monitor.poll();
  formats::InputFile input(source.file, formats::kKeepArchive);
  const bool is_npy = input.peek().starts_with(formats::kNpyMagic);
  // An archive of one array is read as a stream, like any compressed file.
  if (const formats::ZipReader* archive = input.archive();
      archive != nullptr && (archive->files().size() > 1 || (is_npy && !source.member.empty()))) {
    refuse_names(source, "a zip archive, such as .npz or .xlsx", true);
    return formats::read_npz(*archive, source);
  }
  if (is_npy) {
    refuse_names(source, "a .npy file");
    return formats::read_npy(input, source);
  }
  if (formats::is_matlab_file(input.peek(), source)) {
    refuse_names(source, "a MATLAB file", true);
    return formats::read_matlab(input, source);
  }
  refuse_containers(input.peek(), input.name());
  return read_text_table(std::move(input), source);
}

Table read_real_table(const std::filesystem::path& path, const MatrixFileOptions& options) {
  const ArraySource source(path, options, formats::Numbers::real);
  Table table = read_any_table(source);
  if (table.imaginary) source.fail("the array holds complex numbers, where real ones are needed");
  return table;
}

}  // namespace

Table read_table(const std::filesystem::path& path, const MatrixFileOptions& options) {
  return read_any_table({path, options, formats::Numbers::real_or_complex});
}

Matrix read_matrix(const std::filesystem::path& path, const MatrixFileOptions& options) {
  return read_real_table(path, options).real;
}

DenseArray read_array(const std::filesystem::path& path, const MatrixFileOptions& options) {
  MatrixFileOptions for_vector = options;
  for_vector.prefers_vector = true;
  Table table = read_real_table(path, for_vector);
  if (table.response.empty()) return to_finite_array(table.real, path, options);
  return DenseArray::of(std::move(table.response), rows_of(table.real), 1);
}

DenseArray to_finite_array(const Matrix& matrix, const std::filesystem::path& path,
                           const MatrixFileOptions& options) {
  const FileMonitor monitor(path.string(), {.stop = options.stop});
  if (const auto* sparse = std::get_if<std::shared_ptr<const SparseMatrix>>(&matrix)) {
    return to_dense(**sparse, path.string(), monitor, options.memory_limit);
  }
  const auto* dense = std::get_if<DenseArray>(&matrix);
  if (dense == nullptr) throw InputError(path.string(), 0, "an operator has no array of numbers");
  require_finite(*dense, path.string(), monitor);
  return *dense;
}

}  // namespace infimum
