// Integers and big floats as bytes, for messages and files: 64-bit words, low byte first.
#pragma once

#include <bit>
#include <cstring>
#include <string>
#include <string_view>

#include "bigfloat/dense/view.hpp"

namespace infimum::bigfloat {

static_assert(std::endian::native == std::endian::little);

inline void pack(std::string& parcel, std::int64_t integer) {
  parcel.append(reinterpret_cast<const char*>(&integer), sizeof integer);
}

/// The entries alone, by rows, each as BigMatrix stores it.
inline void pack(std::string& parcel, const View& matrix) {
  const std::size_t size = sizeof(Limb) * BigMatrix::words_per_entry(matrix.precision);
  for (Index i = 0; i < matrix.rows; ++i) {
    for (Index j = 0; j < matrix.cols; ++j)
      parcel.append(reinterpret_cast<const char*>(matrix.at(i, j)), size);
  }
}

/// These take from the front of `parcel`, which must hold enough.
[[nodiscard]] inline std::int64_t unpack_integer(std::string_view& parcel) {
  std::int64_t integer = 0;
  std::memcpy(&integer, parcel.data(), sizeof integer);
  parcel.remove_prefix(sizeof integer);
  return integer;
}

inline void unpack(std::string_view& parcel, const View& matrix) {
  const std::size_t size = sizeof(Limb) * BigMatrix::words_per_entry(matrix.precision);
  for (Index i = 0; i < matrix.rows; ++i) {
    for (Index j = 0; j < matrix.cols; ++j, parcel.remove_prefix(size))
      std::memcpy(matrix.at(i, j), parcel.data(), size);
  }
}

[[nodiscard]] inline BigMatrix unpack(std::string_view& parcel, Index rows, Index cols,
                                      int precision) {
  BigMatrix matrix(rows, cols, precision);
  unpack(parcel, matrix);
  return matrix;
}

}  // namespace infimum::bigfloat
