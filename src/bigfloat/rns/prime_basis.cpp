#include "bigfloat/rns/prime_basis.hpp"

#include <gmpxx.h>

#include <bit>
#include <cmath>
#include <stdexcept>

#include "base/range.hpp"
#include "bigfloat/number/entry.hpp"

namespace infimum::bigfloat {
namespace {

constexpr std::int64_t kExactInDouble = std::int64_t{1} << 53;
constexpr std::int64_t kExactInFloat = std::int64_t{1} << 24;
constexpr std::int64_t kMostInt32 = (std::int64_t{1} << 31) - 1;
/// GMP then runs the Baillie-PSW test alone, which has no exception below 2^64.
constexpr int kPrimalityRounds = 24;
constexpr int kWidestDigit = 30;

double centred(std::int64_t residue, std::int64_t prime) {
  return static_cast<double>(residue > prime / 2 ? residue - prime : residue);
}

/// The largest primes up to `most` whose product exceeds 2^bits.
std::vector<std::int64_t> primes_down_from(std::int64_t most, int bits, mpz_class& product) {
  std::vector<std::int64_t> primes;
  product = 1;
  for (mpz_class candidate = (most - 1) | 1;
       static_cast<int>(mpz_sizeinbase(product.get_mpz_t(), 2)) <= bits; candidate -= 2) {
    if (candidate < 3) throw std::length_error("too many nodes for this precision");
    if (mpz_probab_prime_p(candidate.get_mpz_t(), kPrimalityRounds) == 0) continue;
    primes.push_back(candidate.get_si());
    product *= candidate;
  }
  return primes;
}

/// The widest digits of a `bits`-bit integer for which is_exact(Digits) holds.
template <class Test>
Digits widest_digits(int bits, Test is_exact) {
  for (int width = kWidestDigit;; --width) {
    const Digits digits{width, static_cast<int>(ceil_div(bits, width))};
    if (is_exact(digits)) return digits;
  }
}

linalg::DenseMatrix table_of_places(std::span<const std::int64_t> primes, Digits digits) {
  linalg::DenseMatrix table(digits.count, static_cast<Index>(primes.size()));
  for (Index i = 0; i < table.view().cols; ++i) {
    std::int64_t place = 1;
    for (double& entry : table.view().column(i)) {
      entry = centred(place, primes[i]);
      place = (place << digits.bits) % primes[i];
    }
  }
  return table;
}

void write_digits(const mpz_class& integer, int bits, const linalg::DenseView& table, Index row) {
  for (Index digit = 0; digit < table.cols; ++digit) {
    const int limb = digit * bits / kLimbBits;
    const __uint128_t pair = static_cast<__uint128_t>(mpz_getlimbn(integer.get_mpz_t(), limb + 1))
                                 << kLimbBits |
                             mpz_getlimbn(integer.get_mpz_t(), limb);
    const auto shifted = static_cast<Limb>(pair >> (digit * bits % kLimbBits));
    table(row, digit) = static_cast<double>(shifted % (Limb{1} << bits));
  }
}

}  // namespace

std::int64_t largest_modulus(std::int64_t chunk_rows, int nodes) {
  const auto root = static_cast<std::int64_t>(std::sqrt(kExactInDouble / chunk_rows));
  for (std::int64_t h = std::min({root + 1, kExactInFloat, kMostInt32 / nodes});; --h) {
    const std::int64_t modulus = 2 * (h - 3) + 1;
    if (chunk_rows * h * h + h + modulus <= kExactInDouble) return modulus;
  }
}

int integer_bits_for(int precision, std::int64_t rows) {
  const auto log_rows = std::bit_width(static_cast<Limb>(std::max<std::int64_t>(rows, 1) - 1));
  return precision - 1 + static_cast<int>(log_rows + 1) / 2;
}

PrimeBasis::PrimeBasis(int bits, std::int64_t chunk, int nodes)
    : integer_bits(bits), chunk_rows(chunk) {
  mpz_class product;
  const auto primes = primes_down_from(largest_modulus(chunk, nodes), 2 * bits + 2, product);
  const auto count = static_cast<Index>(primes.size());
  const std::int64_t h = residue_bound(primes.front());

  // A residue is a sum of digit × place, which is then reduced.
  factor_digits = widest_digits(bits, [&](Digits digits) {
    return digits.count * h <= (kExactInDouble - primes.front()) >> digits.bits;
  });
  places = table_of_places(primes, factor_digits);

  // A digit of X is a sum of yᵢ × digit, q × digit with |q| ≤ count, and a carry.
  product_limbs = static_cast<int>(mpz_size(product.get_mpz_t()));
  product_digits = widest_digits(product_limbs * kLimbBits, [&](Digits digits) {
    const std::int64_t carry = (kExactInDouble >> digits.bits) + 1;
    return count * (h + 1) <= (kExactInDouble - carry) >> digits.bits;
  });
  cofactors = linalg::DenseMatrix(count + 1, product_digits.count);
  write_digits(product, product_digits.bits, cofactors.view(), count);
  for (Index i = 0; i < count; ++i) {
    const mpz_class prime = primes[i];
    const mpz_class cofactor = product / prime;
    write_digits(cofactor, product_digits.bits, cofactors.view(), i);
    mpz_class weight = cofactor % prime;
    mpz_invert(weight.get_mpz_t(), weight.get_mpz_t(), prime.get_mpz_t());
    moduli.push_back({prime.get_d(), 1 / prime.get_d(), centred(weight.get_si(), primes[i])});
  }
}

}  // namespace infimum::bigfloat
