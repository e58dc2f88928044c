// Matrices on disk: NumPy's .npy, Matrix Market, and CSV or TSV, told apart by content.
// Readers throw InputError with file, line and cause, and Interrupted on a stop request.
#pragma once

#include <cstdint>
#include <filesystem>
#include <limits>

#include "infimum/lp_files.hpp"
#include "infimum/matrix.hpp"

namespace infimum {

struct MatrixFileOptions {
  WarningHandler on_warning;
  const StopToken* stop = nullptr;
  /// Dense numbers that cannot be mapped in place, and exceed a quarter of this, go to a mapped
  /// scratch file, which has no name and so is never left behind.
  std::int64_t memory_limit = std::numeric_limits<std::int64_t>::max();
};

/// A plain .npy file is mapped, not read, so the solvers are the ones to refuse a NaN in it. A
/// Matrix Market file of coordinates stays sparse. A list of numbers is one column.
[[nodiscard]] Matrix read_matrix(const std::filesystem::path& path,
                                 const MatrixFileOptions& options = {});

/// The same files as a dense array in which every number is finite: right-hand sides or weights.
[[nodiscard]] DenseArray read_array(const std::filesystem::path& path,
                                    const MatrixFileOptions& options = {});

/// Writes .npy, .csv or .tsv by the extension, whole or not at all, with numbers that read back
/// exactly. With `as_vector`, an array of one column or row becomes a one-dimensional .npy.
void write_array(const std::filesystem::path& path, const DenseArray& array,
                 bool as_vector = false);

/// Throws the InputError that write_array would for this file name.
void require_array_extension(const std::filesystem::path& path);

}  // namespace infimum
