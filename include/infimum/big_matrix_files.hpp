// Big-float matrices as text: a line "rows columns", then decimal entries by rows.
// Readers throw InputError with file, line and cause, and Interrupted on a stop request.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <vector>

#include "infimum/big_matrix.hpp"
#include "infimum/block_placement.hpp"
#include "infimum/lp_files.hpp"

namespace infimum {

struct BigFileOptions {
  WarningHandler on_warning;
  const StopToken* stop = nullptr;
  /// Magnitudes must lie between 10^-this and 10^this.
  std::int64_t most_exponent = BigMatrix::kMostDecimalExponent;
  int threads = 1;  ///< That convert the decimals; 0 for all.
};

/// Rounds each entry to nearest at `precision` bits.
[[nodiscard]] BigMatrix read_big_matrix(const std::filesystem::path& path, int precision,
                                        const BigFileOptions& options = {});

/// Given the shape of the file's matrix, names the rows to keep, in order and without overlap.
using ShareChooser = std::function<std::vector<BlockShare>(Index rows, Index cols)>;

/// One matrix for each chosen share. The other rows are checked, but neither converted nor kept.
[[nodiscard]] std::vector<BigMatrix> read_big_shares(const std::filesystem::path& path,
                                                     int precision, const ShareChooser& choose,
                                                     const BigFileOptions& options = {});

/// Writes a row on each line, whole or not at all, with digits that read back exactly.
void write_big_matrix(const std::filesystem::path& path, const BigMatrix& matrix,
                      const StopToken* stop = nullptr);

}  // namespace infimum
