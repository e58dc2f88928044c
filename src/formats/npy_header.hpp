#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "infimum/matrix.hpp"

namespace infimum::formats {

struct NpyHeader {
  DenseArray array;      ///< Without data.
  bool is_half = false;  ///< The file holds float16, and `array` calls it uint16.
  std::size_t data_offset = 0;
  std::size_t data_bytes = 0;
};

/// `start` is the whole file, or more of it than the longest header. Throws InputError.
[[nodiscard]] NpyHeader parse_npy_header(std::string_view start, const std::string& file);

/// All that comes before the numbers of `array`.
[[nodiscard]] std::string format_npy_header(const DenseArray& array, bool as_vector);

}  // namespace infimum::formats
