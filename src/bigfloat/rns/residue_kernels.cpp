#include "bigfloat/rns/residue_kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bigfloat/rns/residue_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace infimum::bigfloat::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Doubles = hn::CappedTag<double, 8>;
using Words = hn::RebindToUnsigned<Doubles>;
constexpr int kWordBits = 64;
/// Windows exceed the cache, and their streams are too many or too short for the hardware to
/// foresee. So a batch fetches the place of the next, and a row of a block fetches this far.
constexpr int kFloatsAhead = 512;
/// From here on, the low bits of a double count its distance from it.
constexpr double kIntegerOrigin = 0x1p52;
/// Adding and subtracting this rounds a number below 2^51 to an integer.
constexpr double kRounder = 0x1.8p52;

template <class Tag>
class Reducer {
 public:
  using Vector = hn::Vec<Tag>;

  explicit Reducer(const Modulus& modulus)
      : prime_(hn::Set(Tag(), modulus.prime)), inverse_(hn::Set(Tag(), modulus.inverse)) {}

  HWY_INLINE Vector operator()(Vector x) const {
    const Vector rounder = hn::Set(Tag(), kRounder);
    return hn::NegMulAdd(hn::Sub(hn::MulAdd(x, inverse_, rounder), rounder), prime_, x);
  }

 private:
  Vector prime_;
  Vector inverse_;
};

/// Works from element k on, for as long as whole vectors remain.
template <bool kAdds, class Tag>
HWY_INLINE void reduce_from(std::size_t& k, Tag d, std::span<const double> x,
                            const Modulus& modulus, float* HWY_RESTRICT out) {
  const hn::Rebind<float, Tag> floats;
  const Reducer<Tag> reduced(modulus);
  for (; k + hn::Lanes(d) <= x.size(); k += hn::Lanes(d)) {
    __builtin_prefetch(out + k + (kAdds ? kFloatsAhead : kBatch), 1, 2);
    auto sum = hn::LoadU(d, x.data() + k);
    if (kAdds) sum = hn::Add(sum, hn::PromoteTo(d, hn::LoadU(floats, out + k)));
    hn::StoreU(hn::DemoteTo(floats, reduced(sum)), floats, out + k);
  }
}

template <bool kAdds>
void reduce_all(std::span<const double> x, const Modulus& modulus, float* out) {
  std::size_t k = 0;
  reduce_from<kAdds>(k, Doubles(), x, modulus, out);
  reduce_from<kAdds>(k, hn::CappedTag<double, 1>(), x, modulus, out);
}

void widen(std::span<const float> x, double* HWY_RESTRICT out) {
  const Doubles d;
  std::size_t k = 0;
  for (; k + hn::Lanes(d) <= x.size(); k += hn::Lanes(d)) {
    __builtin_prefetch(x.data() + k + kFloatsAhead);
    hn::StoreU(hn::PromoteTo(d, hn::LoadU(hn::Rebind<float, Doubles>(), x.data() + k)), d, out + k);
  }
  for (; k < x.size(); ++k) out[k] = x[k];
}

void split_digits(const std::uint64_t* HWY_RESTRICT limbs, const std::uint64_t* HWY_RESTRICT signs,
                  Digits digits, double* HWY_RESTRICT out) {
  const Doubles d;
  const Words w;
  const auto origin = hn::Set(d, kIntegerOrigin);
  const auto mask = hn::Set(w, (std::uint64_t{1} << digits.bits) - 1);
  for (int digit = 0; digit < digits.count; ++digit, out += kBatch) {
    const std::uint64_t* low = limbs + digit * digits.bits / kWordBits * kBatch;
    const int shift = digit * digits.bits % kWordBits;
    const bool straddles = shift + digits.bits > kWordBits;
    for (std::size_t k = 0; k < kBatch; k += hn::Lanes(d)) {
      auto bits = hn::ShiftRightSame(hn::Load(w, low + k), shift);
      if (straddles) {
        bits = hn::Or(bits, hn::ShiftLeftSame(hn::Load(w, low + kBatch + k), kWordBits - shift));
      }
      const auto size = hn::Sub(hn::Or(hn::BitCast(d, hn::And(bits, mask)), origin), origin);
      hn::Store(hn::Xor(size, hn::BitCast(d, hn::Load(w, signs + k))), d, out + k);
    }
  }
}

void weigh(std::span<const Modulus> moduli, double* batch) {
  const Doubles d;
  const auto rounder = hn::Set(d, kRounder);
  for (std::size_t k = 0; k < kBatch; k += hn::Lanes(d)) {
    auto quotient = hn::Zero(d);
    double* row = batch + k;
    for (const Modulus& modulus : moduli) {
      const Reducer<Doubles> reduced(modulus);
      const auto y = reduced(hn::Mul(reduced(hn::Load(d, row)), hn::Set(d, modulus.weight)));
      quotient = hn::MulAdd(y, hn::Set(d, modulus.inverse), quotient);
      hn::Store(y, d, row);
      row += kBatch;
    }
    hn::Store(hn::Sub(rounder, hn::Add(quotient, rounder)), d, row);
  }
}

void carry(const double* HWY_RESTRICT sums, Digits digits, std::uint64_t* HWY_RESTRICT limbs) {
  const Doubles d;
  const Words w;
  const auto origin = hn::Set(d, kIntegerOrigin);
  const auto base = hn::Set(d, static_cast<double>(std::uint64_t{1} << digits.bits));
  const auto inverse_base = hn::Div(hn::Set(d, 1), base);
  for (std::size_t k = 0; k < kBatch; k += hn::Lanes(d)) {
    auto carried = hn::Zero(d);
    auto limb = hn::Zero(w);
    std::uint64_t* out = limbs + k;
    for (int digit = 0, filled = 0; digit < digits.count; ++digit) {
      const auto sum = hn::Add(hn::Load(d, sums + digit * kBatch + k), carried);
      carried = hn::Floor(hn::Mul(sum, inverse_base));
      const auto rest = hn::Add(hn::NegMulAdd(carried, base, sum), origin);
      const auto bits = hn::BitCast(w, hn::Xor(rest, origin));
      limb = hn::Or(limb, hn::ShiftLeftSame(bits, filled));
      filled += digits.bits;
      if (filled < kWordBits) continue;
      hn::Store(limb, w, out);
      out += kBatch;
      filled -= kWordBits;
      limb = hn::ShiftRightSame(bits, digits.bits - filled);
    }
  }
}

ResidueKernels all_kernels() {
  return {split_digits, reduce_all<false>, reduce_all<true>, widen, weigh, carry};
}

}  // namespace infimum::bigfloat::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace infimum::bigfloat {

ResidueKernels residue_kernels(linalg::SimdLevel level) {
  return INFIMUM_SIMD_FUNCTION(level, all_kernels)();
}

}  // namespace infimum::bigfloat
#endif
