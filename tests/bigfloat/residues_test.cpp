#include "bigfloat/product/residue_multiplier.hpp"
#include "bigfloat/rns/crt_reconstructor.hpp"
#include "bigfloat/rns/rns_converter.hpp"
#include "exact.hpp"

namespace infimum::testing {
namespace {

using namespace bigfloat;

TEST(Primes, AreTheLargestThatTheBoundAllows) {
  const auto is_exact = [](std::int64_t rows, std::int64_t p) {
    const mpz_class h = residue_bound(p);
    return rows * h * h + h + p <= mpz_class(1) << 53;
  };
  for (std::int64_t rows = 1; rows < 3000; ++rows) {
    const std::int64_t p = largest_modulus(rows, 1);
    EXPECT_TRUE(is_exact(rows, p) && residue_bound(p) <= 1 << 24) << rows;
    EXPECT_TRUE(!is_exact(rows, p + 1) || residue_bound(p + 1) > 1 << 24) << rows;
  }
  EXPECT_LT(1000 * residue_bound(largest_modulus(384, 1000)), std::int64_t{1} << 31);
}

/// Whether a job gives the right sum when every residue is as large as a residue can be.
bool multiplies_exactly_at_the_edge(const PrimeBasis& basis) {
  const auto prime = static_cast<std::int64_t>(basis.moduli[0].prime);
  const std::int64_t h = (residue_bound(prime) - 1) | 1;  // Odd, so that a lost bit shows.
  const std::int64_t rows = basis.chunk_rows;
  const Tile tile{{0, 1}, {0, 1}, true};
  std::vector<float> residues(rows, static_cast<float>(h));
  auto sum = static_cast<float>(h);
  ProductContext context({}, {});
  ResidueMultiplier(basis, residue_kernels(), {tile, 1, 1, rows})
      .add({0, tile}, {tile, {residues.data()}, {residues.data()}, {&sum}}, rows, context);
  return (rows * h * h + h - static_cast<std::int64_t>(sum)) % prime == 0;
}

TEST(Primes, AreExactAtTheEdgeOfTheBoundAndNotPastIt) {
  for (const std::int64_t rows : {1, 32, 33, 100, 383, 384}) {
    EXPECT_TRUE(multiplies_exactly_at_the_edge(PrimeBasis(64, rows, 1))) << rows;
  }
  PrimeBasis overstretched(64, 383, 1);
  overstretched.chunk_rows = 384;
  EXPECT_FALSE(multiplies_exactly_at_the_edge(overstretched));
}

class EveryInstructionSet : public ::testing::TestWithParam<int> {
 protected:
  ResidueKernels kernels_ = residue_kernels(static_cast<linalg::SimdLevel>(GetParam()));
};
INSTANTIATE_TEST_SUITE_P(Residues, EveryInstructionSet,
                         ::testing::Range(0, static_cast<int>(linalg::best_simd_level()) + 1));

TEST_P(EveryInstructionSet, ReducesTheLargestSums) {
  const PrimeBasis basis(64, 384, 1);
  const auto prime = static_cast<std::int64_t>(basis.moduli[0].prime);
  std::vector<double> sums;
  // Around half a prime is where the quotient rounds either way.
  const std::int64_t middle = ((std::int64_t{1} << 53) / prime - 2) * prime + prime / 2;
  for (std::int64_t k = 0; k < 1001; ++k) {
    const std::int64_t sum = (middle - k / 10 * prime + k % 10 - 4) * (k % 3 - 1);
    sums.push_back(static_cast<double>(sum));
  }
  std::vector<float> residues(sums.size());
  kernels_.reduce(sums, basis.moduli[0], residues.data());
  for (std::size_t k = 0; k < sums.size(); ++k) {
    const auto residue = static_cast<std::int64_t>(residues[k]);
    ASSERT_LE(std::abs(residue), residue_bound(prime));
    ASSERT_EQ((static_cast<std::int64_t>(sums[k]) - residue) % prime, 0);
  }
}

TEST_P(EveryInstructionSet, MakesTheResiduesOfTheCutIntegers) {
  std::mt19937_64 random(3);
  for (const int precision : {64, 127, 1024}) {
    BigMatrix m = random_matrix(random, 1, 101, precision,
                                [&](Index, Index col) { return -col * precision / 80; });
    const std::vector<Limb> ones(limbs_for(precision), ~Limb{0});
    m.set(0, 1, {true, ones, -kLimbBits * std::ssize(ones) - 1});
    m.set(0, 2, 0.0);
    const PrimeBasis basis(integer_bits_for(precision, 2000), 384, 1);
    const ScaledOperand operand{Operand::stacked({&m, 1}, 101, precision),
                                std::vector<std::int64_t>(101)};
    std::vector<float> residues(101 * basis.moduli.size());
    const Window window{residues.data(), 101};
    RnsConverter(basis, kernels_).make(operand, {{0, 1}, {0, 101}}, {0, 101}, window);
    for (Index col = 0; col < 101; ++col) {
      const mpz_class integer(mpq_class(exactly(m.at(0, col)) << basis.integer_bits));
      for (int i = 0; i < basis.size(); ++i) {
        ASSERT_TRUE((integer - window.plane(i)[col]) % mpz_class(basis.moduli[i].prime) == 0);
      }
    }
  }
}

TEST_P(EveryInstructionSet, RestoresIntegersUpToTheLargestProduct) {
  gmp_randclass random(gmp_randinit_default);
  for (int bits = 63; bits < 5000; bits += 1 + bits / 4) {
    const PrimeBasis basis(bits, 384, 1);
    const mpz_class largest = mpz_class(1) << 2 * static_cast<Limb>(bits);
    std::vector<mpz_class> integers{0, 1, -1, largest, -largest, largest - 1, 1 - largest};
    while (integers.size() < 30) integers.emplace_back(random.get_z_range(2 * largest) - largest);
    std::vector<std::int32_t> residues;
    for (const Modulus& modulus : basis.moduli) {
      const auto prime = static_cast<std::int32_t>(modulus.prime);
      for (const mpz_class& integer : integers) {
        residues.push_back(static_cast<std::int32_t>(mpz_class(integer % prime).get_si()) +
                           99 * prime);
      }
    }
    CrtReconstructor reconstructor(basis, kernels_);
    reconstructor.restore(residues.data(), 30, 30);
    for (int k = 0; k < 30; ++k)
      ASSERT_TRUE(exactly(reconstructor.number(k, 0)) == integers[k]) << bits;
  }
}

}  // namespace
}  // namespace infimum::testing
