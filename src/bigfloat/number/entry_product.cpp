#include "bigfloat/number/entry_product.hpp"

#include <array>
#include <utility>

namespace infimum::bigfloat {
namespace {

/// MPFR has special code below this range, and subquadratic methods above it.
constexpr int kLeastShortLimbs = 4;
constexpr int kMostShortLimbs = 20;
constexpr Limb kHalfLimb = Limb{1} << (kLimbBits - 1);

/// The top limbs of the product of two mantissas, lowest first. The first is a guard limb, and
/// falls short of the truth by less than kLimbs + 1.
template <int kLimbs>
void short_product(const Limb* a, const Limb* b, Limb* top) {
  __uint128_t sum = 0;
#pragma GCC unroll 32
  for (int column = kLimbs - 2; column <= 2 * kLimbs - 2; ++column) {
    Limb carries = 0;
#pragma GCC unroll 32
    for (int i = std::max(0, column - kLimbs + 1); i <= std::min(column, kLimbs - 1); ++i) {
      const __uint128_t term = static_cast<__uint128_t>(a[i]) * b[column - i];
      sum += term;
      carries += sum < term ? 1 : 0;
    }
    if (column >= kLimbs - 1) top[column - kLimbs + 1] = static_cast<Limb>(sum);
    sum = sum >> kLimbBits | static_cast<__uint128_t>(carries) << kLimbBits;
  }
  top[kLimbs] = static_cast<Limb>(sum);
}

/// False, with nothing written, if the limbs that are left out could decide the rounding.
template <int kLimbs>
bool round_short_product(Limb* out, const Limb* a, const Limb* b) {
  const Entry left{a, kLimbs};
  const Entry right{b, kLimbs};
  if (left.is_zero() || right.is_zero()) return false;
  std::array<Limb, kLimbs + 1> top;
  short_product<kLimbs>(a, b, top.data());
  const Limb shift = ~top[kLimbs] >> (kLimbBits - 1);
  const Limb guard = top[0] << shift;
  if (kHalfLimb - guard <= Limb{2} * (kLimbs + 1)) return false;
  std::int64_t exponent = left.exponent() + right.exponent() - static_cast<std::int64_t>(shift);
  const bool is_negative = left.is_negative() != right.is_negative();
#pragma GCC unroll 32
  for (int i = 0; i < kLimbs; ++i)
    out[i] = top[i + 1] << shift | (top[i] >> (kLimbBits - 1) & shift);
  if (mpn_add_1(out, out, kLimbs, guard >> (kLimbBits - 1)) != 0) {
    out[kLimbs - 1] = kHalfLimb;
    ++exponent;
  }
  out[kLimbs] = static_cast<Limb>(2 * exponent + (is_negative ? 1 : 0));
  return true;
}

constexpr auto kShortProducts = []<int... kMore>(std::integer_sequence<int, kMore...>) {
  return std::array{round_short_product<kLeastShortLimbs + kMore>...};
}
(std::make_integer_sequence<int, kMostShortLimbs - kLeastShortLimbs + 1>());

}  // namespace

void multiply_entries(Limb* out, const Limb* a, const Limb* b, int precision) {
  const auto choice = static_cast<std::size_t>(precision / kLimbBits - kLeastShortLimbs);
  if (precision % kLimbBits == 0 && choice < kShortProducts.size() &&
      kShortProducts[choice](out, a, b)) {
    return;
  }
  // MPFR must be told when its output is an input.
  MpfrView left(a, precision);
  MpfrView right(b, precision);
  MpfrView apart(out, precision);
  mpfr_ptr product = (out == a ? left : out == b ? right : apart).in_place();
  mpfr_mul(product, left.get(), (a == b ? left : right).get(), MPFR_RNDN);
  store_sign_and_exponent(product, out);
}

}  // namespace infimum::bigfloat
