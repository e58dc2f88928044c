// The sizes past which a file is refused; docs/formats.md lists them.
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
inline constexpr int kMaxWarnings = 20;

}  // namespace infimum::formats
