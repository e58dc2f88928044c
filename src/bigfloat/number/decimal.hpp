// Decimal text to and from big floats, correctly rounded and whatever the locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "bigfloat/number/entry.hpp"

namespace infimum::bigfloat {

/// The number ±whole.fraction × 10^exponent, where `whole` has no leading zeros.
struct Decimal {
  bool negative = false;
  std::string_view whole;
  std::string_view fraction;
  std::int64_t exponent = 0;  ///< Saturates far beyond any limit.

  [[nodiscard]] std::size_t digits() const { return whole.size() + fraction.size(); }
  /// The power of ten of the last digit.
  [[nodiscard]] std::int64_t last_place() const { return exponent - std::ssize(fraction); }
  /// The power of ten of the first digit that is not zero; for zero, the exponent as written.
  [[nodiscard]] std::int64_t magnitude() const;
};

/// Takes a number, whose exponent may begin with e, E, d or D, from the front of `text`.
[[nodiscard]] std::optional<Decimal> take_decimal(std::string_view& text);
/// The same for the whole of `text`.
[[nodiscard]] std::optional<Decimal> scan_decimal(std::string_view text);

/// Keeps the powers of ten that it has needed, which makes it quicker than MPFR's own reader.
class DecimalConverter {
 public:
  explicit DecimalConverter(int precision);

  /// Sets the entry at `words`. The magnitude must be within BigMatrix's limit.
  void convert(const Decimal& decimal, Limb* words);

 private:
  /// False if the number is too close to halfway between two entries to tell which is nearer.
  bool convert_quickly(const Decimal& decimal, Limb* words);
  [[nodiscard]] MpfrView power_of_ten(std::int64_t exponent);

  int precision_;
  int fine_precision_;
  std::unordered_map<std::int64_t, std::vector<Limb>> powers_;
  std::vector<Limb> integer_;
  std::vector<Limb> estimate_;
};

/// As printf's %g would with enough digits to read back exactly.
[[nodiscard]] std::string to_decimal(const Limb* words, int precision);

}  // namespace infimum::bigfloat
