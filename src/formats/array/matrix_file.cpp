#include <fmt/core.h>

#include "formats/array/array_store.hpp"
#include "formats/array/matrix_formats.hpp"
#include "formats/io/compression.hpp"
#include "formats/io/text.hpp"
#include "infimum/matrix_files.hpp"

namespace infimum {
namespace {

using formats::FileMonitor;

enum class ArrayFormat { npy, csv, tsv };

/// A name without an extension, such as "-", gets CSV.
ArrayFormat array_format_by_extension(const std::filesystem::path& path) {
  const std::string extension = formats::format_extension(path);
  if (extension == ".npy") return ArrayFormat::npy;
  if (extension == ".tsv") return ArrayFormat::tsv;
  if (extension == ".csv" || extension.empty()) return ArrayFormat::csv;
  throw InputError(path.string(), 0,
                   "the name does not tell the format; end it in .npy, .csv or .tsv");
}

FileOptions file_options(const MatrixFileOptions& options) {
  return {.on_warning = options.on_warning, .stop = options.stop};
}

void refuse_containers(std::string_view start, const std::string& file) {
  if (start.starts_with("MATLAB ") || start.starts_with("\x89HDF")) {
    if (start.find('\0') == std::string_view::npos) return;
    throw InputError(file, 0,
                     "MATLAB and HDF5 files are not read; save .npy, Matrix Market or CSV");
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

void write_table(formats::OutputFile& out, const DenseArray& array, std::string_view separator) {
  const std::size_t rows = array.rows;
  const std::size_t cols = array.cols;
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t j = 0; j < cols; ++j) {
      double value = 0;
      array.read(array.layout == Layout::by_rows ? i * cols + j : j * rows + i, {&value, 1});
      // A first cell of 0 would look like the header that pandas writes.
      out << (i == 0 && j == 0 && value == 0 ? "0.0" : formats::format_number(value))
          << (j + 1 < cols ? separator : "\n");
    }
  }
}

}  // namespace

Matrix read_matrix(const std::filesystem::path& path, const MatrixFileOptions& options) {
  const FileMonitor monitor(path.string(), file_options(options));
  monitor.poll();
  formats::InputFile input(path,
                           "from .npz or .xlsx, save the one array as .npy, Matrix Market or CSV");
  if (input.peek().starts_with(formats::kNpyMagic)) {
    return formats::read_npy(input, monitor, options.memory_limit);
  }
  refuse_containers(input.peek(), input.name());
  formats::LineReader lines(std::move(input), file_options(options));
  do {
    if (!lines.next()) lines.fail_at(0, "the file is empty");
  } while (formats::trim(lines.line()).empty());
  if (formats::is_matrix_market_banner(lines.line())) {
    return formats::read_matrix_market(lines, monitor, options.memory_limit);
  }
  return formats::read_table(lines, options.memory_limit);
}

DenseArray read_array(const std::filesystem::path& path, const MatrixFileOptions& options) {
  const FileMonitor monitor(path.string(), file_options(options));
  const Matrix matrix = read_matrix(path, options);
  if (const auto* sparse = std::get_if<std::shared_ptr<const SparseMatrix>>(&matrix)) {
    return to_dense(**sparse, path.string(), monitor, options.memory_limit);
  }
  require_finite(std::get<DenseArray>(matrix), path.string(), monitor);
  return std::get<DenseArray>(matrix);
}

void write_array(const std::filesystem::path& path, const DenseArray& array, bool as_vector) {
  const ArrayFormat format = array_format_by_extension(path);
  formats::OutputFile out(path);
  if (format == ArrayFormat::npy) {
    formats::write_npy(out, array, as_vector);
  } else {
    write_table(out, array, format == ArrayFormat::csv ? "," : "\t");
  }
  out.commit();
}

void require_array_extension(const std::filesystem::path& path) {
  array_format_by_extension(path);
}

}  // namespace infimum
