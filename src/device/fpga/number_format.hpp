#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <string>

#include "device/fpga/protocol.hpp"

namespace infimum::device {

/// Float32 without subnormals, or two's complement with `fraction` of its `width` bits after the
/// point.
struct NumberFormat {
  bool is_float = true;
  int width = 32;
  int fraction = 0;

  [[nodiscard]] double largest() const {
    if (is_float) return std::numeric_limits<float>::max();
    return std::ldexp(1, width - 1 - fraction) - resolution();
  }
  /// The spacing of the numbers near 1.
  [[nodiscard]] double resolution() const { return std::ldexp(1, is_float ? -23 : -fraction); }

  /// The nearest number that there is.
  [[nodiscard]] Word encode(double value) const {
    value = std::clamp(value, -largest(), largest());
    if (!is_float) return static_cast<Word>(std::llround(std::ldexp(value, fraction)));
    const auto single = static_cast<float>(value);
    return std::isnormal(single) ? std::bit_cast<Word>(single) : 0;
  }
  [[nodiscard]] double decode(Word word) const {
    if (is_float) return std::bit_cast<float>(word);
    return std::ldexp(static_cast<std::int32_t>(word), -fraction);
  }

  [[nodiscard]] std::string name() const {
    return is_float ? "float32" : "fixed " + std::to_string(width) + "." + std::to_string(fraction);
  }
};

}  // namespace infimum::device
