// The sizes past which a file is refused; the manual lists them.
#pragma once

#include <cstddef>

namespace infimum::formats {

/// Some LP writers put a whole objective on one line.
inline constexpr std::size_t kMaxLineBytes = std::size_t{256} << 20U;
inline constexpr std::size_t kMaxNameBytes = 4096;
/// Rows, columns and nonzeros each; rows and columns together still fit an Index.
inline constexpr std::size_t kMaxCount = 1'000'000'000;
/// Real models shrink up to about 50 times, and runs of one byte about 1000 times.
inline constexpr std::size_t kMaxGzipRatio = 250;
/// The ratio is not held against text smaller than this.
inline constexpr std::size_t kGzipAllowanceBytes = std::size_t{64} << 20U;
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
inline constexpr std::size_t kMaxTensorRank = 16;
inline constexpr int kMaxWarnings = 20;

}  // namespace infimum::formats
