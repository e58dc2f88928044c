#include "formats/lp/decimals.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <limits>

#include "formats/io/limits.hpp"

namespace infimum::formats {
namespace {

/// No two decimals this short round to the same normal double, so each is its double's shortest.
constexpr std::size_t kFaithfulDigits = std::numeric_limits<double>::digits10;

/// From the first to the last digit of the mantissa that is not 0, with any point between them.
std::string_view significant_part(std::string_view text) {
  const auto is_significant = [](char c) { return c >= '1' && c <= '9'; };
  const auto is_letter = [](char c) { return c > '9'; };
  text = {text.begin(), std::find_if(text.begin(), text.end(), is_letter)};
  while (!text.empty() && !is_significant(text.front())) text.remove_prefix(1);
  while (!text.empty() && !is_significant(text.back())) text.remove_suffix(1);
  return text;
}

bool have_same_digits(std::string_view a, std::string_view b) {
  for (; !a.empty() && !b.empty(); a.remove_prefix(1), b.remove_prefix(1)) {
    if (a.front() == '.') a.remove_prefix(1);
    if (b.front() == '.') b.remove_prefix(1);
    if (a.front() != b.front()) return false;
  }
  return a.empty() && b.empty();
}

bool is_shortest(double rounded, std::string_view text) {
  const std::string_view digits = significant_part(text);
  if (digits.empty() || (digits.size() <= kFaithfulDigits && std::isnormal(rounded))) return true;
  std::array<char, 32> shortest{};
  const char* end =
      std::to_chars(shortest.begin(), shortest.end(), rounded, std::chars_format::scientific).ptr;
  return have_same_digits(digits, significant_part({shortest.data(), end}));
}

}  // namespace

double decimal_sum(double a, double b) {
  const auto is_small_integer = [](double v) { return std::abs(v) < 0x1p52 && v == std::trunc(v); };
  if (a == 0 || b == 0 || !std::isfinite(a + b) || (is_small_integer(a) && is_small_integer(b)))
    return a + b;
  return nearest_double(shortest_decimal(a) + shortest_decimal(b));
}

Rational Decimals::exact(Decimal number) const {
  if (number.fraction == 0) return shortest_decimal(number.rounded);
  const Rational& kept = fractions_[std::abs(number.fraction) - 1];
  return number.fraction > 0 ? kept : Rational(-kept);
}

Decimal Decimals::keep(double rounded, Rational value) {
  fraction_bytes_ +=
      (mpz_size(value.get_num_mpz_t()) + mpz_size(value.get_den_mpz_t())) * sizeof(mp_limb_t);
  if (fraction_bytes_ > max_fraction_bytes(fractions_.size())) {
    lines_.fail("the numbers have too many digits to be read exactly");
  }
  fractions_.push_back(std::move(value));
  return {rounded, std::ssize(fractions_)};
}

Decimal Decimals::read_exactly(double rounded, std::string_view text) {
  if (text.size() <= kFaithfulDigits && std::isnormal(rounded)) return {rounded};
  if (!std::isfinite(rounded) || is_shortest(rounded, text)) return {rounded};
  std::optional<Rational> value = text.size() > kMaxDigits ? std::nullopt : parse_rational(text);
  if (!value) {
    lines_.fail(fmt::format("{} cannot be read exactly: the limits are {} digits and 1e-{}",
                            quote(text), kMaxDigits, kMaxDecimalExponent));
  }
  return keep(rounded, std::move(*value));
}

Decimal Decimals::sum_exactly(Decimal a, Decimal b) {
  const double plain = a.rounded + b.rounded;
  if (!std::isfinite(plain)) return {plain};
  if (a.is_zero()) return {plain, b.fraction};
  if (b.is_zero()) return {plain, a.fraction};
  Rational value = exact(a) + exact(b);
  const double rounded = nearest_double(value);
  if (!std::isfinite(rounded)) return {rounded};
  return value == shortest_decimal(rounded) ? Decimal{rounded} : keep(rounded, std::move(value));
}

}  // namespace infimum::formats
