// The readers and writers behind infimum/matrix_files.hpp.
#pragma once

#include <cstdint>
#include <string_view>

#include "formats/array/npy_header.hpp"
#include "formats/io/line_reader.hpp"
#include "formats/io/output_file.hpp"
#include "infimum/matrix.hpp"

namespace infimum::formats {

[[nodiscard]] DenseArray read_npy(InputFile& input, const FileMonitor& monitor,
                                  std::int64_t memory_limit);
void write_npy(OutputFile& out, const DenseArray& array, bool as_vector);

[[nodiscard]] bool is_matrix_market_banner(std::string_view line);
/// Starts with `lines` on the banner.
[[nodiscard]] Matrix read_matrix_market(LineReader& lines, const FileMonitor& monitor,
                                        std::int64_t memory_limit);

/// Starts with `lines` on the first line that is not blank.
[[nodiscard]] DenseArray read_table(LineReader& lines, std::int64_t memory_limit);

}  // namespace infimum::formats
