// The sizes past which a file is refused; the manual lists them.
#pragma once

#include <cstddef>

namespace infimum::formats {

/// Some LP writers put a whole objective on one line.
inline constexpr std::size_t kMaxLineBytes = std::size_t{256} << 20U;
inline constexpr std::size_t kMaxNameBytes = 4096;
/// Rows, columns and nonzeros each; rows and columns together still fit an Index.
inline constexpr std::size_t kMaxCount = 1'000'000'000;
/// Under gzip and zip, real models shrink up to about 50 times, and runs of one byte 1000 times.
inline constexpr std::size_t kMaxDeflateExpansion = 250;
/// Under bzip2, xz and zstd, a dense model of ones shrinks under 200 times, and runs over 6000.
inline constexpr std::size_t kMaxExpansion = 2000;
/// Neither ratio is held against text smaller than this.
inline constexpr std::size_t kExpansionAllowanceBytes = std::size_t{64} << 20U;
/// Of the history that xz or zstd data may ask for. Their highest levels take 26 and 27.
inline constexpr int kMaxWindowBits = 30;
/// Of compression, as in a zip of a gzipped file that was gzipped again for a download.
inline constexpr int kMaxLayers = 3;
/// NumPy's headers for plain arrays take about 128 bytes.
inline constexpr std::size_t kMaxNpyHeaderBytes = 10'000;
/// The rows or columns that a sparse file may claim, or the cells when it is read as dense: what
/// a header alone can make us allocate stays small.
constexpr std::size_t max_claim(std::size_t entries) {
  return (std::size_t{1} << 22U) + 16 * entries;
}
/// Of a big float or an exact decimal: twenty times what the highest precision can use.
inline constexpr std::size_t kMaxDigits = 100'000;
/// Of all the fractions of a model that is read exactly. One in a double's range has under 1 KiB.
constexpr std::size_t max_fraction_bytes(std::size_t fractions) {
  return (std::size_t{64} << 20U) + 1024 * fractions;
}
/// Of .nsv lists: the files and the lists that they name, with repeats, and their nesting.
inline constexpr std::size_t kMaxListedFiles = 1'000'000;
inline constexpr std::size_t kMaxLists = 10'000;
inline constexpr std::size_t kMaxListDepth = 32;
/// Of a sampled program.
inline constexpr int kMaxSampledBlocks = 1'000'000;
/// Our files nest at most five deep; the rest is room for members that are skipped.
inline constexpr int kMaxJsonDepth = 32;
inline constexpr std::size_t kMaxTensorRank = 16;
inline constexpr int kMaxWarnings = 20;

}  // namespace infimum::formats
