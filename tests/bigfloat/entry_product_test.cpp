#include "bigfloat/number/entry_product.hpp"

#include <gtest/gtest.h>

#include <random>

namespace infimum::bigfloat {
namespace {

/// Runs of zeros and of ones bring the product near to ties and to powers of two.
std::vector<Limb> awkward_entry(int limbs, std::mt19937_64& random) {
  std::vector<Limb> words(limbs + 1);
  if (random() % 50 == 0) return words;
  const bool is_plain = random() % 3 == 0;
  for (int i = 0; i < limbs; ++i) {
    const std::array<Limb, 6> choices{random(), 0, 0, ~Limb{0}, 1, Limb{1} << (kLimbBits - 1)};
    words[i] = choices[is_plain ? 0 : random() % choices.size()];
  }
  words[limbs - 1] |= Limb{1} << (kLimbBits - 1);
  words[limbs] = random() % 4000 - 2000;
  return words;
}

TEST(EntryProduct, HasTheBitsOfMpfrInPlaceOrNot) {
  std::mt19937_64 random(1);
  for (int limbs = 1; limbs <= 22; ++limbs) {
    const int precision = limbs * kLimbBits;
    for (int trial = 0; trial < 5000; ++trial) {
      const std::vector<Limb> a = awkward_entry(limbs, random);
      const std::vector<Limb> b = awkward_entry(limbs, random);
      std::vector<Limb> wanted(limbs + 1);
      assign(wanted.data(), precision, [&](mpfr_ptr product) {
        mpfr_mul(product, MpfrView(a.data(), precision).get(), MpfrView(b.data(), precision).get(),
                 MPFR_RNDN);
      });
      std::vector<Limb> apart(limbs + 1);
      std::vector<Limb> left = a;
      std::vector<Limb> right = b;
      multiply_entries(apart.data(), a.data(), b.data(), precision);
      multiply_entries(left.data(), left.data(), b.data(), precision);
      multiply_entries(right.data(), a.data(), right.data(), precision);
      ASSERT_TRUE(apart == wanted && left == wanted && right == wanted) << limbs << " limbs";
    }
  }
}

}  // namespace
}  // namespace infimum::bigfloat
