#include "bigfloat/rns/crt_reconstructor.hpp"

#include "linalg/dense/blas.hpp"

namespace infimum::bigfloat {

CrtReconstructor::CrtReconstructor(const PrimeBasis& basis, const ResidueKernels& kernels)
    : basis_(basis),
      kernels_(kernels),
      weights_(basis.size() + 1),
      sums_(basis.product_digits.count),
      integers_(basis.product_limbs),
      magnitude_(basis.product_limbs) {}

void CrtReconstructor::combine(std::int64_t count) {
  kernels_.weigh(basis_.moduli, weights_.row(0));
  linalg::set_product(sums_.view(count), weights_.view(count), basis_.cofactors.view());
  kernels_.carry(sums_.row(0), basis_.product_digits, integers_.limbs());
}

BigNumber CrtReconstructor::number(int slot, std::int64_t exponent) {
  for (int i = 0; i < basis_.product_limbs; ++i)
    magnitude_[i] = integers_.limbs()[i * kBatch + slot];
  const bool is_negative = magnitude_.back() >> (kLimbBits - 1) != 0;
  if (is_negative) mpn_neg(magnitude_.data(), magnitude_.data(), basis_.product_limbs);
  return {is_negative, magnitude_, exponent};
}

}  // namespace infimum::bigfloat
