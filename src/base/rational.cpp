#include "base/rational.hpp"

#include <mpfr.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <string>

namespace infimum {
namespace {

std::optional<Integer> parse_digits(std::string_view digits) {
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  if (digits.empty() || !std::all_of(digits.begin(), digits.end(), is_digit)) return std::nullopt;
  unsigned long small = 0;
  if (std::from_chars(digits.begin(), digits.end(), small).ec == std::errc()) return Integer(small);
  return Integer(std::string(digits), 10);
}

/// Removes a leading sign, and tells whether it was a minus.
bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

std::optional<Rational> parse_unsigned_decimal(std::string_view text) {
  long exponent = 0;
  if (const std::size_t mark = text.find_first_of("eEdD"); mark != std::string_view::npos) {
    std::string_view power = text.substr(mark + 1);
    const bool negative = take_sign(power);
    const std::optional<Integer> size = parse_digits(power);
    if (!size || *size > kMaxDecimalExponent) return std::nullopt;
    exponent = negative ? -size->get_si() : size->get_si();
    text = text.substr(0, mark);
  }
  std::string digits(text);
  if (const std::size_t point = text.find('.'); point != std::string_view::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<long>(digits.size() - point);
  }
  const std::optional<Integer> mantissa = parse_digits(digits);
  if (!mantissa) return std::nullopt;
  Rational value(*mantissa);
  mpz_ui_pow_ui(value.get_den_mpz_t(), 10, std::abs(exponent));
  if (exponent > 0) return Rational(*mantissa * value.get_den());
  value.canonicalize();
  return value;
}

std::optional<Rational> parse_quotient(std::string_view above, std::string_view below) {
  const std::optional<Integer> numerator = parse_digits(above);
  const std::optional<Integer> denominator = parse_digits(below);
  if (!numerator || !denominator || *denominator == 0) return std::nullopt;
  Rational value(*numerator, *denominator);
  value.canonicalize();
  return value;
}

}  // namespace

std::optional<Rational> parse_rational(std::string_view text) {
  const bool negative = take_sign(text);
  const std::size_t slash = text.find('/');
  std::optional<Rational> value =
      slash == std::string_view::npos
          ? parse_unsigned_decimal(text)
          : parse_quotient(text.substr(0, slash), text.substr(slash + 1));
  if (value && negative) *value = -*value;
  return value;
}

Rational shortest_decimal(double value) {
  if (std::abs(value) < 0x1p53 && value == std::trunc(value)) return {static_cast<long>(value)};
  std::array<char, 32> text{};
  const char* end =
      std::to_chars(text.begin(), text.end(), value, std::chars_format::scientific).ptr;
  return parse_rational({text.data(), end}).value();
}

double nearest_double(const Rational& value) {
  if (value.get_den() == 1 && value.get_num().fits_sint_p()) return value.get_num().get_d();
  MPFR_DECL_INIT(rounded, std::numeric_limits<double>::digits);
  mpfr_set_q(rounded, value.get_mpq_t(), MPFR_RNDN);
  return mpfr_get_d(rounded, MPFR_RNDN);
}

}  // namespace infimum
