#include "bigfloat/number/decimal.hpp"

#include <fast_float/fast_float.h>
#include <fmt/core.h>

namespace infimum::bigfloat {
namespace {

constexpr std::int64_t kSaturatedExponent = 1'000'000'000'000'000;
/// Our reading of digits takes quadratic time, and beyond this many MPFR's is quicker.
constexpr std::size_t kMostQuickDigits = 6000;
constexpr std::size_t kDigitsPerLimb = 19;
constexpr std::size_t kMostPowers = 10'000;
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
    std::string_view part = digits.substr(0, kDigitsPerLimb);
    digits.remove_prefix(part.size());
    for (; part.size() >= 8; part.remove_prefix(8), scale *= 100'000'000) {
      group = 100'000'000 * group + fast_float::parse_eight_digits_unrolled(part.data());
    }
    for (const char digit : part) {
      group = 10 * group + (digit - '0');
      scale *= 10;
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

DecimalConverter::DecimalConverter(int precision)
    : precision_(precision),
      fine_precision_(precision + kLimbBits),
      integer_(kMostQuickDigits / kDigitsPerLimb + 1),
      estimate_(BigMatrix::words_per_entry(fine_precision_)) {}

void DecimalConverter::convert(const Decimal& decimal, Limb* words) {
  if (decimal.digits() <= kMostQuickDigits && convert_quickly(decimal, words)) return;
  // Without a point, which MPFR would take from the locale.
  const std::string text = fmt::format("{}0{}{}e{}", decimal.negative ? "-" : "", decimal.whole,
                                       decimal.fraction, decimal.last_place());
  assign(words, precision_,
         [&](mpfr_ptr value) { mpfr_set_str(value, text.c_str(), 10, MPFR_RNDN); });
}

bool DecimalConverter::convert_quickly(const Decimal& decimal, Limb* words) {
  integer_[0] = 0;
  mp_size_t size = 1;
  append_digits(decimal.whole, integer_.data(), size);
  append_digits(decimal.fraction, integer_.data(), size);
  mpz_t integer;
  mpz_roinit_n(integer, integer_.data(), decimal.negative ? -size : size);
  const MpfrView power = power_of_ten(decimal.last_place());
  assign(estimate_.data(), fine_precision_,
         [&](mpfr_ptr value) { mpfr_mul_z(value, power.get(), integer, MPFR_RNDN); });

  // Two roundings leave the estimate within 2 units of its last place.
  const MpfrView estimate(estimate_.data(), fine_precision_);
  if (!mpfr_zero_p(estimate.get()) &&
      mpfr_can_round(estimate.get(), fine_precision_ - 2, MPFR_RNDN, MPFR_RNDN, precision_) == 0) {
    return false;
  }
  assign(words, precision_, [&](mpfr_ptr value) { mpfr_set(value, estimate.get(), MPFR_RNDN); });
  return true;
}

MpfrView DecimalConverter::power_of_ten(std::int64_t exponent) {
  if (powers_.size() > kMostPowers) powers_.clear();
  const auto [place, is_new] = powers_.try_emplace(exponent, estimate_.size());
  if (is_new) {
    assign(place->second.data(), fine_precision_, [exponent](mpfr_ptr value) {
      mpfr_set_ui(value, 10, MPFR_RNDN);
      mpfr_pow_si(value, value, exponent, MPFR_RNDN);
    });
  }
  return {place->second.data(), fine_precision_};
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
