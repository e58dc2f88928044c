// The readers behind infimum/matrix_files.hpp.
#pragma once

#include <string_view>

#include "formats/array/array_source.hpp"
#include "formats/array/npy_header.hpp"
#include "formats/io/line_reader.hpp"

namespace infimum::formats {

[[nodiscard]] Table read_npy(InputFile& input, const ArraySource& source);
/// The array of a .npy file whose bytes after the header are `numbers.data`.
[[nodiscard]] Table decode_npy(const NpyHeader& header, const DenseArray& numbers,
                               const ArraySource& source);
[[nodiscard]] Table read_npz(const ZipReader& archive, const ArraySource& source);

/// `start` is the first piece of the file.
[[nodiscard]] bool is_matlab_file(std::string_view start, const ArraySource& source);
[[nodiscard]] Table read_matlab(InputFile& input, const ArraySource& source);

// The readers of text start with `lines` on the first line that is not blank.

[[nodiscard]] bool is_matrix_market_banner(std::string_view line);
[[nodiscard]] Table read_matrix_market(LineReader& lines, const ArraySource& source);

/// Looks ahead, and returns to the current line.
[[nodiscard]] bool is_libsvm(LineReader& lines);
[[nodiscard]] Table read_libsvm(LineReader& lines, const ArraySource& source);

[[nodiscard]] Table read_csv(LineReader& lines, const ArraySource& source);

}  // namespace infimum::formats
