#include "bigfloat/dense/digit_kernels.hpp"

#include <array>
#include <bit>
#include <cstring>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bigfloat/dense/digit_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace infimum::bigfloat::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;

using Doubles = hn::CappedTag<double, 8>;
using Words = hn::RebindToUnsigned<Doubles>;
using Integers = hn::RebindToSigned<Doubles>;
using Vector = hn::Vec<Doubles>;
constexpr int kLanes = hn::MaxLanes(Doubles());
/// The vectors of sums that stay in registers together.
constexpr int kTile = 5;
constexpr int kMostLimbs = limbs_for(BigMatrix::kMostPrecision);
constexpr int kMostDigits = 3 * kMostLimbs + 8;
/// Zero limbs on each side of a mantissa: digits reach below it, and whole vectors above.
constexpr int kMargin = 16;
/// The place of zero. Its products fall below every digit of the others'.
constexpr std::int32_t kNowhere = -(1 << 29);
/// From here on, the low bits of a double count its distance from it.
constexpr double kIntegerOrigin = 0x1p52;

/// Digit i is bits [b, b + w) of the mantissa as a signed number, plus bit b − 1.
void spread(const Limb* entries, std::ptrdiff_t step, int count, const DigitFormat& format,
            DigitRow out) {
  const Doubles d;
  const Words u;
  const int w = format.bits;
  const int limbs = format.limbs;
  std::array<Limb, kMostLimbs + 2 * kMargin> padded;
  std::fill_n(padded.begin(), kMargin, 0);
  std::fill_n(padded.begin() + kMargin + limbs, kMargin, 0);
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(padded.data());
  HWY_ALIGN std::array<std::uint64_t, kLanes> rises;
  for (int lane = 0; lane < kLanes; ++lane) rises[lane] = (kLanes - 1 - lane) * w;
  const auto origin = hn::Set(d, kIntegerOrigin);
  const auto biased_origin = hn::Set(d, kIntegerOrigin + static_cast<double>(1 << (w - 1)));
  const auto last_lane = hn::Set(u, kLanes - 1);

  for (int k = 0; k < count; ++k) {
    const Entry entry{entries + k * step, limbs};
    out.places[k] = kNowhere;
    if (entry.is_zero()) continue;
    std::copy_n(entry.mantissa, limbs, padded.begin() + kMargin);
    const auto exponent = static_cast<std::int32_t>(entry.exponent());
    const std::int32_t place = (exponent >= 0 ? exponent : exponent - w + 1) / w;
    out.places[k] = place;
    const auto sign = hn::Set(d, entry.is_negative() ? -1.0 : 1.0);
    int bit = (kMargin + limbs) * kLimbBits - (exponent - place * w) - 1 - (kLanes - 1) * w;
    for (int i = 0; i < format.count; i += kLanes, bit -= kLanes * w) {
      auto words = hn::Zero(u);
      std::memcpy(&words, bytes + (bit >> 3), sizeof words);
      const auto offsets = hn::Add(hn::Load(u, rises.data()), hn::Set(u, bit & 7));
      const auto index = hn::ShiftRight<6>(offsets);
      const auto next = hn::And(hn::Add(index, hn::Set(u, 1)), last_lane);
      const auto shift = hn::And(offsets, hn::Set(u, kLimbBits - 1));
      const auto low = hn::Shr(hn::TableLookupLanes(words, hn::IndicesFromVec(u, index)), shift);
      const auto high =
          hn::Shl(hn::ShiftLeft<1>(hn::TableLookupLanes(words, hn::IndicesFromVec(u, next))),
                  hn::Xor(shift, hn::Set(u, kLimbBits - 1)));
      const auto field = hn::And(hn::Or(low, high), hn::Set(u, (Limb{2} << w) - 1));
      const auto biased =
          hn::ShiftRight<1>(hn::Add(hn::Xor(field, hn::Set(u, Limb{1} << w)), hn::Set(u, 1)));
      const auto digits = hn::Sub(hn::Or(hn::BitCast(d, biased), origin), biased_origin);
      hn::Store(hn::Mul(digits, sign), d, out.digits + k * format.stride() + i);
    }
  }
}

struct Term {
  const double* a;  ///< Moved back into its zeros, by the term's distance from the largest.
  const double* b;
};

/// Adds to kWidth vectors of sums the products of kTile vectors of a's digits, from `a_first` on.
/// The first of them meets b's digit `b_first` in the first sum; on the diagonal that is 0.
template <int kWidth, bool kIsDiagonal>
void convolve_tile(const Term* terms, int count, int a_first, int b_first, std::int64_t* sums) {
  constexpr int kDepth = kIsDiagonal ? kWidth : kTile;
  // Several chains for each sum hide the latency of a multiply-add.
  constexpr int kChains = kIsDiagonal ? 3 : 2;
  const Doubles d;
  Vector chains[kWidth][kChains];
  for (auto& own : chains) {
    for (Vector& chain : own) chain = hn::Zero(d);
  }
  for (const Term* term = terms; term < terms + count; ++term) {
    const double* a = term->a + a_first;
    const double* b = term->b + b_first;
#pragma GCC unroll 1
    for (int shift = 0; shift < kLanes; ++shift) {
#pragma GCC unroll 9
      for (int lag = kIsDiagonal ? 0 : 1 - kDepth; lag < kWidth; ++lag) {
        const Vector digits = hn::LoadU(d, b + lag * kLanes - shift);
#pragma GCC unroll 5
        for (int i = 0; i < kDepth; ++i) {
          if (i + lag < 0 || i + lag >= kWidth) continue;
          Vector& chain = chains[i + lag][kIsDiagonal ? i / 2 : i % 2];
          chain = hn::MulAdd(hn::Set(d, a[i * kLanes + shift]), digits, chain);
        }
      }
    }
  }
#pragma GCC unroll 5
  for (int v = 0; v < kWidth; ++v) {
    Vector sum = chains[v][0];
    for (int chain = 1; chain < kChains; ++chain) sum = hn::Add(sum, chains[v][chain]);
    const Integers whole;
    std::int64_t* out = sums + v * kLanes;
    hn::Store(hn::Add(hn::Load(whole, out), hn::ConvertTo(whole, sum)), whole, out);
  }
}

template <int kWidth>
void convolve_strip(const Term* terms, int count, int first, std::int64_t* sums) {
  for (int digit = 0; digit < first; digit += kTile * kLanes) {
    convolve_tile<kWidth, false>(terms, count, digit, first - digit, sums + first);
  }
  convolve_tile<kWidth, true>(terms, count, first, 0, sums + first);
}

void convolve(const Term* terms, int count, const DigitFormat& format, std::int64_t* sums) {
  constexpr std::array kStrips{convolve_strip<1>, convolve_strip<2>, convolve_strip<3>,
                               convolve_strip<4>, convolve_strip<kTile>};
  // So many terms of a tile sum to at most 2^53.
  const int most = (1 << (55 - 2 * format.bits)) / (kTile * kLanes);
  for (int done = 0; done < count; done += most) {
    for (int first = 0; first < format.count; first += kTile * kLanes) {
      const int width = std::min(kTile, (format.count - first) / kLanes);
      kStrips[width - 1](terms + done, std::min(most, count - done), first, sums);
    }
  }
}

/// Carries the sums into an integer's limbs, in two's complement, and returns their number.
int carry(const std::int64_t* sums, const DigitFormat& format, Limb* limbs) {
  int size = 0;
  __int128_t pending = 0;
  for (int i = format.count - 1, filled = 0; i >= 0; --i) {
    const auto high = static_cast<Limb>(sums[i] >> 1 >> (kLimbBits - 1 - filled));
    const Limb low = static_cast<Limb>(sums[i]) << filled;
    pending += static_cast<__int128_t>(static_cast<__uint128_t>(high) << kLimbBits | low);
    filled += format.bits;
    if (filled < kLimbBits) continue;
    limbs[size++] = static_cast<Limb>(pending);
    pending >>= kLimbBits;
    filled -= kLimbBits;
  }
  limbs[size++] = static_cast<Limb>(pending);
  limbs[size++] = static_cast<Limb>(pending >> kLimbBits);
  return size;
}

/// Sets the entry at `out` to Σ sumsᵢ R^(place − i), rounded to nearest.
void gather(const std::int64_t* sums, std::int64_t place, const DigitFormat& format, Limb* out) {
  const int limbs = format.limbs;
  std::array<Limb, 2 * kMostLimbs + kMargin> storage;
  Limb* integer = storage.data() + limbs + 1;
  int size = carry(sums, format, integer);
  const bool is_negative = integer[size - 1] >> (kLimbBits - 1) != 0;
  if (is_negative) mpn_neg(integer, integer, size);
  while (size > 0 && integer[size - 1] == 0) --size;
  if (size == 0) {
    std::fill_n(out, limbs + 1, 0);
    return;
  }
  const int zeros = std::countl_zero(integer[size - 1]);
  std::int64_t exponent = (place - format.count + 1) * format.bits + size * kLimbBits - zeros;
  Limb* kept = integer + size - limbs;
  if (kept <= integer) std::fill(kept - 1, integer, 0);
  for (int i = 0; i < limbs; ++i) {
    out[i] = kept[i] << zeros | kept[i - 1] >> 1 >> (kLimbBits - 1 - zeros);
  }
  const Limb round_up = kept[-1] << zeros >> (kLimbBits - 1);
  if (mpn_add_1(out, out, limbs, round_up) != 0) {
    out[limbs - 1] = Limb{1} << (kLimbBits - 1);
    ++exponent;
  }
  out[limbs] = static_cast<Limb>(2 * exponent + (is_negative ? 1 : 0));
}

void dot(DigitRow a, DigitRow b, int count, const DigitFormat& format, Limb* out) {
  std::int32_t top = kNowhere / 2;
  for (int k = 0; k < count; ++k) top = std::max(top, a.places[k] + b.places[k]);
  std::array<Term, kMostTerms> terms;
  int live = 0;
  for (int k = 0; k < count; ++k) {
    const int distance = top - a.places[k] - b.places[k];
    if (distance >= format.count) continue;
    terms[live++] = {a.digits + k * format.stride() - distance, b.digits + k * format.stride()};
  }
  if (live == 0) {
    std::fill_n(out, format.limbs + 1, 0);
    return;
  }
  HWY_ALIGN std::array<std::int64_t, kMostDigits> sums;
  std::fill_n(sums.begin(), format.count, 0);
  convolve(terms.data(), live, format, sums.data());
  gather(sums.data(), top, format, out);
}

}  // namespace

DigitKernels all_digit_kernels() {
  return {spread, dot};
}

}  // namespace infimum::bigfloat::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace infimum::bigfloat {

DigitFormat::DigitFormat(int precision) : limbs(limbs_for(precision)) {
  constexpr int kWidestDigit = 23;
  for (count = 8;; count += 8) {
    const int needed = precision + static_cast<int>(std::bit_width(static_cast<unsigned>(count)));
    bits = std::max(20, (needed + count - 3) / (count - 2));
    if (bits <= kWidestDigit) return;
  }
}

DigitKernels digit_kernels(linalg::SimdLevel level) {
  return INFIMUM_SIMD_FUNCTION(level, all_digit_kernels)();
}

}  // namespace infimum::bigfloat
#endif
