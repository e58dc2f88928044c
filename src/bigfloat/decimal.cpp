#include "bigfloat/decimal.hpp"

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include <cstdlib>

namespace infimum::bigfloat {
namespace {

constexpr std::int64_t kSaturatedExponent = 1'000'000'000'000'000;
/// Beyond this many digits, exact integers are slower than MPFR's reader.
constexpr std::int64_t kMostExactDigits = 6000;
/// Smaller numbers are written with an exponent.
constexpr int kLeastPlainMagnitude = -4;

bool take_one_of(std::string_view& text, std::string_view letters) {
  if (text.empty() || letters.find(text.front()) == std::string_view::npos) return false;
  text.remove_prefix(1);
  return true;
}

/// True for a minus.
bool take_sign(std::string_view& text) {
  return !take_one_of(text, "+") && take_one_of(text, "-");
}

std::string_view take_digits(std::string_view& text) {
  std::size_t size = 0;
  while (size + 8 <= text.size() && fast_float::is_made_of_eight_digits_fast(text.data() + size)) {
    size += 8;
  }
  while (size < text.size() && text[size] >= '0' && text[size] <= '9') ++size;
  const std::string_view digits = text.substr(0, size);
  text.remove_prefix(size);
  return digits;
}

/// Appends decimal digits to the integer in limbs[0, size), which has room for them.
void append_digits(std::string_view digits, Limb* limbs, mp_size_t& size) {
  while (!digits.empty()) {
    Limb group = 0;
    Limb scale = 1;
    if (digits.size() >= 16) {
      group = Limb{fast_float::parse_eight_digits_unrolled(digits.data())} * 100'000'000 +
              fast_float::parse_eight_digits_unrolled(digits.data() + 8);
      scale = 10'000'000'000'000'000;
      digits.remove_prefix(16);
    } else {
      for (const char digit : std::exchange(digits, {})) {
        group = 10 * group + (digit - '0');
        scale *= 10;
      }
    }
    Limb carry = mpn_mul_1(limbs, limbs, size, scale);
    carry += mpn_add_1(limbs, limbs, size, group);
    if (carry != 0) limbs[size++] = carry;
  }
}

}  // namespace

std::int64_t Decimal::magnitude() const {
  if (!whole.empty()) return exponent + std::ssize(whole) - 1;
  const std::size_t zeros = fraction.find_first_not_of('0');
  return zeros == std::string_view::npos ? exponent
                                         : exponent - static_cast<std::int64_t>(zeros) - 1;
}

std::optional<Decimal> take_decimal(std::string_view& text) {
  std::string_view rest = text;
  Decimal decimal{.negative = take_sign(rest), .whole = take_digits(rest)};
  if (take_one_of(rest, ".")) decimal.fraction = take_digits(rest);
  if (decimal.whole.empty() && decimal.fraction.empty()) return std::nullopt;
  while (decimal.whole.starts_with('0')) decimal.whole.remove_prefix(1);
  if (take_one_of(rest, "eEdD")) {
    const bool is_negative = take_sign(rest);
    const std::string_view digits = take_digits(rest);
    if (digits.empty()) return std::nullopt;
    for (const char digit : digits) {
      decimal.exponent = std::min(10 * decimal.exponent + (digit - '0'), kSaturatedExponent);
    }
    if (is_negative) decimal.exponent = -decimal.exponent;
  }
  text = rest;
  return decimal;
}

std::optional<Decimal> scan_decimal(std::string_view text) {
  const auto decimal = take_decimal(text);
  return text.empty() ? decimal : std::nullopt;
}

void DecimalConverter::convert(const Decimal& decimal, Limb* words, int precision) {
  const std::int64_t tens = decimal.exponent - std::ssize(decimal.fraction);
  const std::int64_t digits = std::ssize(decimal.whole) + std::ssize(decimal.fraction);
  if (std::max(digits, std::abs(tens)) > kMostExactDigits) {
    const std::string text = fmt::format("{}0{}{}e{}", decimal.negative ? "-" : "", decimal.whole,
                                         decimal.fraction, tens);
    assign(words, precision,
           [&](mpfr_ptr value) { mpfr_set_str(value, text.c_str(), 10, MPFR_RNDN); });
    return;
  }
  // integer × 5^tens × 2^tens, with one rounding.
  read_digits(decimal);
  const int exact_bits = kLimbBits * static_cast<int>(mpz_size(integer_.get_mpz_t()) + 1);
  exact_.resize(BigMatrix::words_per_entry(exact_bits));
  assign(exact_.data(), exact_bits,
         [&](mpfr_ptr value) { mpfr_set_z_2exp(value, integer_.get_mpz_t(), tens, MPFR_RNDN); });
  const MpfrView exact(exact_.data(), exact_bits);
  const mpz_class& fives = power_of_five(std::abs(tens));
  assign(words, precision, [&](mpfr_ptr value) {
    (tens < 0 ? mpfr_div_z : mpfr_mul_z)(value, exact.get(), fives.get_mpz_t(), MPFR_RNDN);
  });
}

void DecimalConverter::read_digits(const Decimal& decimal) {
  constexpr std::int64_t kDigitsPerLimb = 19;
  const std::int64_t digits = std::ssize(decimal.whole) + std::ssize(decimal.fraction);
  Limb* limbs = mpz_limbs_write(integer_.get_mpz_t(), digits / kDigitsPerLimb + 1);
  limbs[0] = 0;
  mp_size_t size = 1;
  append_digits(decimal.whole, limbs, size);
  append_digits(decimal.fraction, limbs, size);
  mpz_limbs_finish(integer_.get_mpz_t(), decimal.negative ? -size : size);
}

const mpz_class& DecimalConverter::power_of_five(std::int64_t exponent) {
  const auto [place, is_new] = powers_.try_emplace(exponent);
  if (is_new) mpz_ui_pow_ui(place->second.get_mpz_t(), 5, exponent);
  return place->second;
}

std::string to_decimal(const Limb* words, int precision) {
  const MpfrView value(words, precision);
  if (mpfr_zero_p(value.get())) return "0";
  const std::size_t count = mpfr_get_str_ndigits(10, precision);
  std::string text(count + 2, '\0');
  mpfr_exp_t point = 0;  // The number is 0.digits × 10^point.
  mpfr_get_str(text.data(), &point, 10, count, value.get(), MPFR_RNDN);
  const std::size_t first = text.front() == '-' ? 1 : 0;
  text.resize(text.find_last_not_of('0', first + count - 1) + 1);

  const bool is_plain = point > kLeastPlainMagnitude && point <= static_cast<mpfr_exp_t>(count);
  if (is_plain && point <= 0) return text.insert(first, "0." + std::string(-point, '0'));
  const std::size_t whole_end = first + (is_plain ? point : 1);
  if (text.size() > whole_end) {
    text.insert(whole_end, ".");
  } else {
    text.resize(whole_end, '0');
  }
  return is_plain ? text : fmt::format("{}e{:+}", text, point - 1);
}

}  // namespace infimum::bigfloat
