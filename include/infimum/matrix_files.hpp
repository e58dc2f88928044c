// Matrices on disk, told apart by content: NumPy's .npy and .npz, SciPy's sparse .npz, MATLAB,
// Matrix Market, libsvm, and CSV or TSV. A path such as data.mat:A picks a variable of a MATLAB
// file, an array of an .npz archive, or a column of a table with a header.
// Readers throw InputError with file, line and cause, and Interrupted on a stop request.
#pragma once

#include <cstdint>
#include <filesystem>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "infimum/lp_files.hpp"
#include "infimum/matrix.hpp"

namespace infimum {

struct MatrixFileOptions {
  WarningHandler on_warning;
  const StopToken* stop = nullptr;
  /// Dense numbers that cannot be mapped in place, and exceed a quarter of this, go to a mapped
  /// scratch file, which has no name and so is never left behind.
  std::int64_t memory_limit = std::numeric_limits<std::int64_t>::max();
  /// Names in the header of a CSV or TSV file: the column that becomes Table::response, and those
  /// that are left out, which may hold anything. With either, any other kind of file is refused.
  std::string response_column;
  std::vector<std::string> dropped_columns;
  /// If the path picks none of several MATLAB variables, the only matrix among them is read, with a
  /// warning. With this it is the only vector, which is what read_array always takes.
  bool prefers_vector = false;
};

/// A matrix with all that its file says about it.
struct Table {
  Matrix real;
  /// Of complex numbers. It has the shape and kind of `real`, and if sparse the same pattern.
  std::optional<Matrix> imaginary;
  /// One for each column if a header names them all, and otherwise none.
  std::vector<std::string> column_names;
  /// The labels of a libsvm file, or the column MatrixFileOptions::response_column; else empty.
  std::vector<double> response;
};

/// A plain real .npy file is mapped, not read, and the solvers are the ones to refuse a NaN in a
/// dense binary array. A sparse file stays sparse. A list of numbers is one column.
[[nodiscard]] Table read_table(const std::filesystem::path& path,
                               const MatrixFileOptions& options = {});

/// The matrix of read_table. Complex numbers are refused.
[[nodiscard]] Matrix read_matrix(const std::filesystem::path& path,
                                 const MatrixFileOptions& options = {});

/// The same files as a dense array in which every number is finite: right-hand sides or weights.
/// Of a file that holds a response, it is that response.
[[nodiscard]] DenseArray read_array(const std::filesystem::path& path,
                                    const MatrixFileOptions& options = {});

/// What read_array makes of a dense or sparse matrix, such as either part of a Table. Errors name
/// `path`.
[[nodiscard]] DenseArray to_finite_array(const Matrix& matrix, const std::filesystem::path& path,
                                         const MatrixFileOptions& options = {});

/// Writes .npy, .csv or .tsv by the extension, whole or not at all, with numbers that read back
/// exactly. With `as_vector`, an array of one column or row becomes a one-dimensional .npy.
void write_array(const std::filesystem::path& path, const DenseArray& array,
                 bool as_vector = false);

/// The same for two arrays of one shape: as complex128, or as text such as 1.5-2j.
void write_complex_array(const std::filesystem::path& path, const DenseArray& real,
                         const DenseArray& imaginary, bool as_vector = false);

/// write_array with a header and a first column of names, which stay text in a spreadsheet. The
/// first of `headings` stands above the names. A .npy file has no place for either.
void write_named_array(const std::filesystem::path& path, const DenseArray& array,
                       const std::vector<std::string>& headings,
                       const std::vector<std::string>& row_names, bool as_vector = false);

/// Throws the InputError that write_array would for this file name.
void require_array_extension(const std::filesystem::path& path);

}  // namespace infimum
