// One entry of a BigMatrix. Its mantissa is laid out as MPFR's, so MPFR works on it in place.
#pragma once

#include <algorithm>
#include <cstdint>
#include <type_traits>

// After <cstdint>, which makes it declare more.
#include <gmp.h>
#include <mpfr.h>
// The macro would read its argument after a temporary MpfrView has gone.
#undef mpfr_set

#include "infimum/big_matrix.hpp"

namespace infimum::bigfloat {

using Limb = std::uint64_t;
static_assert(std::is_same_v<Limb, mp_limb_t>);
inline constexpr int kLimbBits = 64;

[[nodiscard]] constexpr int limbs_for(int bits) {
  return (bits + kLimbBits - 1) / kLimbBits;
}

/// The number ±0.mantissa × 2^exponent().
struct Entry {
  const Limb* mantissa;
  int limbs;

  [[nodiscard]] Limb top() const { return mantissa[limbs - 1]; }
  [[nodiscard]] bool is_zero() const { return top() == 0; }
  [[nodiscard]] bool is_negative() const { return (mantissa[limbs] & 1U) != 0; }
  [[nodiscard]] std::int64_t exponent() const {
    return static_cast<std::int64_t>(mantissa[limbs]) >> 1;
  }
};

/// An entry as an input of MPFR's functions.
class MpfrView {
 public:
  MpfrView(const Limb* words, int precision) {
    const Entry entry{words, limbs_for(precision)};
    const int kind = entry.is_zero() ? MPFR_ZERO_KIND : MPFR_REGULAR_KIND;
    (mpfr_custom_init_set)(value_, entry.is_negative() ? -kind : kind, entry.exponent(), precision,
                           const_cast<Limb*>(words));
  }
  [[nodiscard]] mpfr_srcptr get() const { return value_; }
  /// As an output too, after which store_sign_and_exponent completes the entry.
  [[nodiscard]] mpfr_ptr in_place() { return value_; }

 private:
  mpfr_t value_;
};

/// Completes the entry at `words`, which already holds the mantissa of `value`.
inline void store_sign_and_exponent(mpfr_srcptr value, Limb* words) {
  const int limbs = limbs_for(static_cast<int>(mpfr_get_prec(value)));
  if (mpfr_regular_p(value)) {
    words[limbs] = static_cast<Limb>(2 * mpfr_get_exp(value) + (mpfr_signbit(value) ? 1 : 0));
  } else {
    std::fill_n(words, limbs + 1, 0);
  }
}

/// Sets the entry at `words` to the finite number that compute(mpfr_ptr) leaves in its argument.
template <class Compute>
void assign(Limb* words, int precision, Compute compute) {
  mpfr_t value;
  (mpfr_custom_init_set)(value, MPFR_ZERO_KIND, 0, precision, words);
  compute(value);
  store_sign_and_exponent(value, words);
}

/// Sets the entry at `words` to `number`, rounded to nearest.
inline void assign_rounded(Limb* words, int precision, const BigNumber& number) {
  const auto size = static_cast<mp_size_t>(number.mantissa.size());
  mpz_t integer;
  mpz_roinit_n(integer, number.mantissa.data(), number.negative ? -size : size);
  assign(words, precision,
         [&](mpfr_ptr value) { mpfr_set_z_2exp(value, integer, number.exponent, MPFR_RNDN); });
}

}  // namespace infimum::bigfloat
