// The chip's arithmetic, bit for bit, from the host's own integers and floats.
#pragma once

#include <cmath>

#include "device/fpga/number_format.hpp"

namespace infimum::testing {

using device::Word;

class TwinArithmetic {
 public:
  explicit TwinArithmetic(const device::NumberFormat& chosen) : format(chosen) {}

  /// c - ab.
  Word mac(Word a, Word b, Word c) {
    if (format.is_float) return rounded(value(c) - value(rounded(value(a) * value(b))));
    const __int128_t unit = std::int64_t{1} << format.fraction;
    return wrapped((integer(c) * unit - integer(a) * integer(b) + unit / 2) >> format.fraction);
  }

  /// ±1 / size. Meaningless after an overflow.
  Word reciprocal(Word size, bool is_negative) {
    const int sign = is_negative ? -1 : 1;
    if (format.is_float) return rounded(sign / value(size));
    const __int128_t twice = (__int128_t{2} << 2 * format.fraction) / integer(size);
    return wrapped(sign * integer(wrapped((twice + 1) / 2)));
  }

  /// The sign of ab - cd.
  [[nodiscard]] int compare_products(Word a, Word b, Word c, Word d) const {
    const auto sign = [](auto left, auto right) { return (left > right) - (left < right); };
    if (format.is_float) return sign(value(a) * value(b), value(c) * value(d));
    return sign(integer(a) * integer(b), integer(c) * integer(d));
  }

  [[nodiscard]] double value(Word word) const { return format.decode(word); }

  device::NumberFormat format;
  bool has_overflowed = false;

 private:
  static __int128_t integer(Word word) { return static_cast<std::int32_t>(word); }

  /// A double has over twice a float's digits, so rounding twice does no harm.
  Word rounded(double exact) {
    int exponent = 0;
    const double mantissa = static_cast<float>(std::frexp(exact, &exponent));
    const double result = std::ldexp(mantissa, exponent);
    has_overflowed |= std::abs(result) > format.largest();
    return std::abs(result) < 0x1p-126 ? 0 : format.encode(result);
  }

  Word wrapped(__int128_t exact) {
    const __int128_t kept = exact << (128 - format.width) >> (128 - format.width);
    has_overflowed |= kept != exact;
    return static_cast<Word>(kept);
  }
};

}  // namespace infimum::testing
