#include "bigfloat/rns/rns_converter.hpp"

#include "linalg/dense/blas.hpp"

namespace infimum::bigfloat {

// N ≥ precision − 1, so two more limbs hold any shifted mantissa, and the last digit's overhang.
RnsConverter::RnsConverter(const PrimeBasis& basis, const ResidueKernels& kernels)
    : basis_(basis),
      kernels_(kernels),
      integers_(limbs_for(basis.integer_bits) + 2),
      digits_(basis.factor_digits.count),
      sums_(basis.size()) {}

void RnsConverter::make(const ScaledOperand& operand, const Tile& part, LongRange entries,
                        const Window& out) {
  int slot = 0;
  part.for_entries(entries, [&](std::int64_t row, std::int64_t col) {
    load(operand.at(row, col), operand.scales[col], slot++);
  });
  kernels_.split_digits(integers_.limbs(), signs_.limbs(), basis_.factor_digits, digits_.row(0));
  linalg::set_product(sums_.view(slot), digits_.view(slot), basis_.places.view());
  for (int prime = 0; prime < basis_.size(); ++prime) {
    kernels_.reduce({sums_.row(prime), static_cast<std::size_t>(slot)}, basis_.moduli[prime],
                    out.plane(prime) + entries.first);
  }
}

void RnsConverter::load(Entry entry, std::int64_t scale, int slot) {
  Limb* out = integers_.limbs() + slot;
  Limb* const end = integers_.limbs() + integers_.rows() * kBatch;
  // The mantissa moves down by `shift` bits, which may be negative.
  const std::int64_t shift =
      kLimbBits * entry.limbs - (entry.exponent() - scale + basis_.integer_bits);
  const std::int64_t skipped = shift >> 6;
  if (!entry.is_zero() && skipped < entry.limbs) {
    const auto bits = static_cast<int>(shift & (kLimbBits - 1));
    Limb low = skipped >= 0 ? entry.mantissa[skipped] : 0;
    for (std::int64_t i = skipped + 1; i < entry.limbs; ++i, out += kBatch) {
      const Limb high = i >= 0 ? entry.mantissa[i] : 0;
      *out = static_cast<Limb>((static_cast<__uint128_t>(high) << kLimbBits | low) >> bits);
      low = high;
    }
    *out = low >> bits;
    out += kBatch;
  }
  for (; out < end; out += kBatch) *out = 0;
  signs_.limbs()[slot] = static_cast<Limb>(entry.is_negative()) << (kLimbBits - 1);
}

}  // namespace infimum::bigfloat
