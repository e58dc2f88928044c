// The nested elements of a variable in a level 5 MATLAB file. matio allocates by their sizes
// without looking at the bytes behind them, and tests no checksum, so this goes first.
#pragma once

#include <string_view>

#include "formats/array/array_source.hpp"

namespace infimum::formats {

/// Of the nesting of cells and structs, and of the dimensions of an array.
inline constexpr std::size_t kMaxMatDepth = 64;
inline constexpr std::size_t kMatTagBytes = 8;
inline constexpr std::size_t kMatMatrixTag = 14;
inline constexpr std::size_t kMatCompressedTag = 15;

/// A top-level element, without its tag.
struct MatRecord {
  std::string_view bytes;
  bool is_compressed = false;
  bool is_little_endian = true;
};

/// To list a variable, matio reads all of a cell array or struct, but only the head of a matrix.
enum class MatUse { listing, reading };

/// Throws InputError unless all that matio will read for that use fits together.
void check_record(const MatRecord& record, MatUse use, const ArraySource& source);

[[nodiscard]] std::size_t unsigned_of(std::string_view bytes, bool is_little_endian);

}  // namespace infimum::formats
