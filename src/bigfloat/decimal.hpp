// Decimal text to and from big floats, correctly rounded and whatever the locale.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "bigfloat/entry.hpp"

namespace infimum::bigfloat {

/// The number ±whole.fraction × 10^exponent, where `whole` has no leading zeros.
struct Decimal {
  bool negative = false;
  std::string_view whole;
  std::string_view fraction;
  std::int64_t exponent = 0;  ///< Saturates far beyond any limit.

  /// The power of ten of the first digit that is not zero; for zero, the exponent as written.
  [[nodiscard]] std::int64_t magnitude() const;
};

/// Takes a number, whose exponent may begin with e, E, d or D, from the front of `text`.
[[nodiscard]] std::optional<Decimal> take_decimal(std::string_view& text);
/// The same for the whole of `text`.
[[nodiscard]] std::optional<Decimal> scan_decimal(std::string_view text);

/// Keeps the powers of five that it has needed, which makes it quicker than MPFR's own reader.
class DecimalConverter {
 public:
  /// The magnitude must be within BigMatrix's limit.
  void convert(const Decimal& decimal, Limb* words, int precision);

 private:
  /// Sets integer_ to the digits without their point.
  void read_digits(const Decimal& decimal);
  const mpz_class& power_of_five(std::int64_t exponent);

  std::unordered_map<std::int64_t, mpz_class> powers_;
  mpz_class integer_;
  std::vector<Limb> exact_;
};

/// As printf's %g would with enough digits to read back exactly.
[[nodiscard]] std::string to_decimal(const Limb* words, int precision);

}  // namespace infimum::bigfloat
