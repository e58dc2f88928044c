#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "infimum/matrix.hpp"

namespace infimum::formats {

inline constexpr std::string_view kNpyMagic = "\x93NUMPY";

/// At least one number, or also none, or one string.
enum class NpyContent { numbers, any };

struct NpyHeader {
  DenseArray array;         ///< Without data.
  bool is_half = false;     ///< The file holds float16, and `array` calls it uint16.
  bool is_complex = false;  ///< Each number is two elements of `array`.
  bool is_boolean = false;
  bool is_text = false;
  std::size_t data_offset = 0;
  std::size_t data_bytes = 0;
};

/// `start` is the whole file, or more of it than the longest header. Throws InputError.
[[nodiscard]] NpyHeader parse_npy_header(std::string_view start, const std::string& file,
                                         NpyContent content = NpyContent::numbers);

/// The extents of `array` as a header lists them.
[[nodiscard]] std::string format_npy_shape(const DenseArray& array, bool as_vector);

/// All that comes before the numbers of `array`.
[[nodiscard]] std::string format_npy_header(const DenseArray& array, bool as_vector);
[[nodiscard]] std::string format_npy_header(std::string_view type, bool by_columns,
                                            std::string_view shape);

/// The value of a float16.
[[nodiscard]] float half_value(unsigned bits);

}  // namespace infimum::formats
