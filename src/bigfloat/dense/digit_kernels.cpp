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
/// The registers that the factors leave for those sums.
constexpr int kChains = 10;
constexpr int kMostLimbs = limbs_for(BigMatrix::kMostPrecision);
constexpr int kMostDigits = 3 * kMostLimbs + 8;
constexpr int kEntriesAhead = 4;
/// The place of zero. Its products fall below every digit of the others'.
constexpr std::int32_t kNowhere = -(1 << 29);
/// From here on, the low bits of a double count its distance from it.
constexpr double kIntegerOrigin = 0x1p52;

/// A mantissa with zeros on both sides: digits reach below it, and whole vectors above.
struct Padded {
  static constexpr int kMargin = 8;

  explicit Padded(int limbs) {
    std::fill_n(words.begin(), kMargin, 0);
    std::fill_n(words.begin() + kMargin + limbs, kMargin, 0);
  }

  void load(const Limb* mantissa, int limbs) {
    if (limbs < kLanes) {
      std::copy_n(mantissa, limbs, words.data() + kMargin);
      return;
    }
    // A call of memcpy would take longer than the copy.
    for (int i = 0; i < limbs; i += kLanes) {
      const int first = std::min(i, limbs - kLanes);
      hn::StoreU(hn::LoadU(Words(), mantissa + first), Words(), words.data() + kMargin + first);
    }
  }

  std::array<Limb, kMostLimbs + 2 * kMargin> words;
};

/// Digit i is bits [b, b + w) of the mantissa as a signed number, plus bit b − 1. `bit` is that
/// last one for the last lane of the first vector; `rises` leads from there to the other lanes.
HWY_INLINE void cut_digits(const Padded& mantissa, int bit, hn::Vec<Words> rises, bool is_negative,
                           const DigitFormat format, double* out) {
  const Doubles d;
  const Words u;
  const int w = format.bits;
  // Makes the field unsigned, and once it is halved the double kIntegerOrigin + 2^(w − 1) + digit.
  const auto bias = hn::Set(u, std::bit_cast<Limb>(kIntegerOrigin) << 1 | Limb{1} << w);
  const double sign = is_negative ? -1 : 1;
  const auto origin = hn::Set(d, sign * (kIntegerOrigin + static_cast<double>(1 << (w - 1))));
  for (int first = 0; first < 8; first += kLanes, bit -= kLanes * w) {
    const auto offsets = hn::Add(rises, hn::Set(u, bit & 7));
    const auto to_top = hn::Sub(hn::Set(u, kLimbBits - 1 - w), hn::And(offsets, hn::Set(u, 31)));
#if HWY_TARGET != HWY_SCALAR
    const hn::Repartition<std::uint32_t, Words> halves;
    const auto half = hn::ShiftRight<5>(offsets);
    const auto pairs = hn::Or(half, hn::ShiftLeft<32>(hn::Add(half, hn::Set(u, 1))));
    const auto index = hn::IndicesFromVec(halves, hn::BitCast(halves, pairs));
#endif
    // Eight digits take w bytes, so every eighth starts at the same bit of a byte.
    const char* bytes = reinterpret_cast<const char*>(mantissa.words.data()) + (bit >> 3);
    for (int i = first; i < format.count; i += 8, bytes -= w) {
      auto words = hn::Zero(u);
      std::memcpy(&words.raw, bytes, sizeof words.raw);
#if HWY_TARGET != HWY_SCALAR
      words = hn::BitCast(u, hn::TableLookupLanes(hn::BitCast(halves, words), index));
#endif
      const auto field = hn::ShiftRightSame(hn::Shl(words, to_top), kLimbBits - 1 - w);
      const auto biased = hn::ShiftRight<1>(hn::Add(hn::Xor(field, bias), hn::Set(u, 1)));
      hn::Store(hn::MulSub(hn::BitCast(d, biased), hn::Set(d, sign), origin), d, out + i);
    }
  }
}

void spread(const Limb* entries, std::ptrdiff_t step, int count, const DigitFormat format,
            DigitRow out) {
  const Words u;
  const int w = format.bits;
  const Doubles d;
  const auto rises =
      hn::BitCast(u, hn::ConvertTo(Integers(), hn::Mul(hn::Iota(d, 1 - kLanes), hn::Set(d, -w))));
  // A mantissa is copied one turn early, as loads that straddle fresh stores stall.
  std::array<Padded, 2> copies{Padded(format.limbs), Padded(format.limbs)};
  copies[0].load(entries, format.limbs);
  for (int k = 0; k < count; ++k) {
    const Entry entry{entries + k * step, format.limbs};
    if (k + 1 < count) copies[(k + 1) % 2].load(entry.mantissa + step, format.limbs);
    if (k + kEntriesAhead < count) {
      __builtin_prefetch(entry.mantissa + kEntriesAhead * step);
      __builtin_prefetch(entry.mantissa + kEntriesAhead * step + format.limbs);
    }
    out.places[k] = kNowhere;
    if (entry.is_zero()) continue;
    const auto exponent = static_cast<std::int32_t>(entry.exponent());
    const std::int32_t place = (exponent >= 0 ? exponent : exponent - w + 1) / w;
    out.places[k] = place;
    const int point = (Padded::kMargin + format.limbs) * kLimbBits - (exponent - place * w);
    cut_digits(copies[k % 2], point - 1 - (kLanes - 1) * w, rises, entry.is_negative(), format,
               out.digits + k * format.stride());
  }
}

/// Keeps the compiler from loading the vector again for each use, across two cache lines.
HWY_INLINE Vector in_register(Vector vector) {
#if HWY_TARGET <= HWY_AVX2
  asm("" : "+v"(vector.raw));
#endif
  return vector;
}

/// Keeps the compiler from holding, and spilling, an offset for each load from the address.
HWY_INLINE const double* in_register(const double* address) {
  asm("" : "+r"(address));
  return address;
}

/// For whole numbers of at most 2^53. AVX2 has no instruction for it.
HWY_INLINE hn::Vec<Integers> to_integers(Vector whole) {
#if HWY_TARGET == HWY_AVX2
  // Beside these, the low bits of a double count in steps of 2^32 and of 1.
  const Vector coarse = hn::Set(Doubles(), 0x1.8p84);
  const Vector fine = hn::Set(Doubles(), 0x1.8p52);
  const Vector high = hn::Add(whole, coarse);
  const Vector low = hn::Add(hn::Sub(whole, hn::Sub(high, coarse)), fine);
  return hn::Add(hn::ShiftLeft<32>(hn::BitCast(Integers(), high)),
                 hn::Sub(hn::BitCast(Integers(), low), hn::BitCast(Integers(), fine)));
#else
  return hn::ConvertTo(Integers(), whole);
#endif
}

struct Term {
  const double* a;  ///< Moved back into its zeros, by the term's distance from the largest.
  const double* b;
};

/// Adds to kWidth vectors of sums the products of kTile vectors of a's digits, from `a_first` on.
/// The first of them meets b's digit `b_first` in the first sum; on the diagonal that is 0.
/// The first kSkipped of a's digits are known to be zero.
template <int kWidth, bool kIsDiagonal, int kSkipped>
void convolve_tile(const Term* terms, int count, int a_first, int b_first, std::int64_t* sums) {
  constexpr int kDepth = kIsDiagonal ? kWidth : kTile;
  // Several chains for each sum hide the latency of a multiply-add. They go by its products.
  constexpr int kEmpty = kSkipped / kLanes;
  constexpr int kProducts = std::max(
      1, kIsDiagonal ? (kWidth - kEmpty) * (kWidth - kEmpty + 1) / 2 : kWidth * (kDepth - kEmpty));
  const auto products_of = [](int v) { return (kIsDiagonal ? v + 1 : kDepth) - kEmpty; };
  const auto chains_of = [products_of](int v) {
    return std::clamp((kChains * products_of(v) + kProducts / 3) / kProducts, 1, kTile);
  };
  const Doubles d;
  Vector chains[kWidth][kTile];
  for (auto& own : chains) {
    for (Vector& chain : own) chain = hn::Zero(d);
  }
  for (const Term* term = terms; term < terms + count; ++term) {
    const double* a = in_register(term->a + a_first);
    const double* b = in_register(term->b + b_first);
#pragma GCC unroll 8
    for (int shift = 0; shift < kLanes; ++shift) {
#pragma GCC unroll 9
      for (int lag = kIsDiagonal ? 0 : 1 - kDepth; lag < kWidth; ++lag) {
        const Vector digits = in_register(hn::LoadU(d, b + lag * kLanes - shift));
#pragma GCC unroll 5
        for (int i = 0; i < kDepth; ++i) {
          if (i + lag < 0 || i + lag >= kWidth || i * kLanes + shift < kSkipped) continue;
          Vector& chain = chains[i + lag][(shift * products_of(i + lag) + i) % chains_of(i + lag)];
          chain = hn::MulAdd(hn::Set(d, a[i * kLanes + shift]), digits, chain);
        }
      }
    }
  }
#pragma GCC unroll 5
  for (int v = 0; v < kWidth; ++v) {
    Vector sum = chains[v][0];
#pragma GCC unroll 5
    for (int chain = 1; chain < chains_of(v); ++chain) sum = hn::Add(sum, chains[v][chain]);
    const Integers whole;
    std::int64_t* out = sums + v * kLanes;
    hn::Store(hn::Add(hn::Load(whole, out), to_integers(sum)), whole, out);
  }
}

template <int kWidth, int kSkipped>
void convolve_strip(const Term* terms, int count, int first, std::int64_t* sums) {
  if (first == 0) return convolve_tile<kWidth, true, kSkipped>(terms, count, 0, 0, sums);
  convolve_tile<kWidth, false, kSkipped>(terms, count, 0, first, sums + first);
  for (int digit = kTile * kLanes; digit < first; digit += kTile * kLanes) {
    convolve_tile<kWidth, false, 0>(terms, count, digit, first - digit, sums + first);
  }
  convolve_tile<kWidth, true, 0>(terms, count, first, 0, sums + first);
}

template <int kSkipped>
void convolve(const Term* terms, int count, const DigitFormat format, std::int64_t* sums) {
  constexpr std::array kStrips{convolve_strip<1, kSkipped>, convolve_strip<2, kSkipped>,
                               convolve_strip<3, kSkipped>, convolve_strip<4, kSkipped>,
                               convolve_strip<kTile, kSkipped>};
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
template <int kBits>
int carry(const std::int64_t* sums, const DigitFormat format, Limb* limbs) {
  const std::int64_t* sum = sums + format.count;
  const std::int64_t* const first = sums + format.skipped;
  Limb* limb = limbs;
  __int128_t pending = 0;
  while (sum != first) {
    // The shifts repeat after this many digits, so each is a constant.
#pragma GCC unroll 64
    for (int i = 0; i < kLimbBits; ++i) {
      if (i % DigitFormat::kHalfVector == 0 && sum == first) break;
      const int filled = i * kBits % kLimbBits;
      --sum;
      const auto high = static_cast<Limb>(*sum >> 1 >> (kLimbBits - 1 - filled));
      const Limb low = static_cast<Limb>(*sum) << filled;
      pending += static_cast<__int128_t>(static_cast<__uint128_t>(high) << kLimbBits | low);
      if (filled + kBits < kLimbBits) continue;
      *limb++ = static_cast<Limb>(pending);
      pending >>= kLimbBits;
    }
  }
  *limb++ = static_cast<Limb>(pending);
  *limb++ = static_cast<Limb>(pending >> kLimbBits);
  return static_cast<int>(limb - limbs);
}

/// Returns whether the integer was negative. A branch on that would often be mispredicted.
bool take_magnitude(Limb* integer, int size) {
  const Limb is_negative = integer[size - 1] >> (kLimbBits - 1);
  Limb carried = is_negative;
  for (int i = 0; i < size; ++i) {
    integer[i] = (integer[i] ^ -is_negative) + carried;
    carried = integer[i] < carried ? 1 : 0;
  }
  return is_negative != 0;
}

/// Sets the entry at `out` to Σ sumsᵢ R^(place − i), rounded to nearest.
void gather(const std::int64_t* sums, std::int64_t place, const DigitFormat format, Limb* out) {
  const int limbs = format.limbs;
  std::array<Limb, 2 * kMostLimbs + 8> storage;
  Limb* integer = storage.data() + limbs + 1;
  static constexpr std::array kCarries{carry<20>, carry<21>, carry<22>, carry<23>};
  static_assert(kCarries.size() == DigitFormat::kMostBits - DigitFormat::kLeastBits + 1);
  int size = kCarries[format.bits - DigitFormat::kLeastBits](sums, format, integer);
  const bool is_negative = take_magnitude(integer, size);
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

void dot(DigitRow a, DigitRow b, int count, const DigitFormat format, Limb* out) {
  std::int32_t top = kNowhere / 2;
  for (int k = 0; k < count; ++k) top = std::max(top, a.places[k] + b.places[k]);
  top += format.skipped;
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
  (format.skipped > 0 ? convolve<DigitFormat::kHalfVector> : convolve<0>)(terms.data(), live,
                                                                          format, sums.data());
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
  for (int digits = 8;; digits += kHalfVector) {
    const int needed = precision + static_cast<int>(std::bit_width(static_cast<unsigned>(digits)));
    bits = std::max(kLeastBits, (needed + digits - 3) / (digits - 2));
    skipped = digits % 8;
    count = digits + skipped;
    if (bits <= kMostBits) return;
  }
}

DigitKernels digit_kernels(linalg::SimdLevel level) {
  return INFIMUM_SIMD_FUNCTION(level, all_digit_kernels)();
}

}  // namespace infimum::bigfloat
#endif
