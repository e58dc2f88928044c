#include "bigfloat/dense/algebra.hpp"

#include <gtest/gtest.h>

#include <random>

#include "bigfloat/dense/least_eigenvalue.hpp"

namespace infimum::bigfloat {
namespace {

constexpr std::int64_t kNoLimit = std::numeric_limits<std::int64_t>::max();

/// Exponents lie within ±range. Some entries are zero, and some have long runs of one bit.
BigMatrix scattered(Index rows, Index cols, int precision, int range, std::mt19937_64& random) {
  BigMatrix matrix(rows, cols, precision);
  std::vector<Limb> mantissa(limbs_for(precision));
  for (Index i = 0; i < rows; ++i) {
    for (Index j = 0; j < cols; ++j) {
      const auto kind = random() % 16;
      for (Limb& limb : mantissa) limb = kind == 0 ? 0 : kind == 1 ? ~Limb{0} : random();
      const auto exponent = static_cast<int>(random() % (2 * range + 1)) - range;
      matrix.set(i, j, BigNumber{random() % 2 == 0, mantissa, exponent - precision});
    }
  }
  return matrix;
}

/// Whether entry (i, j) of c is that of ab, to `units` of 2^-precision of the sum of its terms'
/// sizes.
bool is_accurate(const View& c, const View& a, const View& b, Index i, Index j, double units) {
  Real exact(0.0, 3 * c.precision);
  Real size = exact;
  for (Index k = 0; k < a.cols; ++k) {
    const Real term = a.real(i, k).rounded(exact.precision()) * b.real(k, j);
    exact = exact + term;
    size = size + abs(term);
  }
  return abs(c.real(i, j) - exact) <= ldexp(units * size, -c.precision);
}

void expect_product(const View& c, const View& a, const View& b, double units, Index stride = 1) {
  for (Index k = 0; k < c.rows * c.cols; k += stride) {
    ASSERT_TRUE(is_accurate(c, a, b, k / c.cols, k % c.cols, units)) << "entry " << k;
  }
}

TEST(DigitEngine, IsAccurateAndTheSameOnEveryInstructionSet) {
  std::mt19937_64 random(1);
  for (const int precision : {64, 128, 192, 448, 768, 832, 1024, 1984, 16384}) {
    for (const int range : {0, 40, 3 * precision}) {
      SCOPED_TRACE(::testing::Message() << precision << " bits, exponents to " << range);
      const Index depth = precision > 2000 ? 20 : 130;
      const BigMatrix a = scattered(3, depth, precision, range, random);
      const BigMatrix b = scattered(depth, 2, precision, range, random);
      std::vector<BigMatrix> products;
      for (int level = 0; level <= static_cast<int>(linalg::best_simd_level()); ++level) {
        DigitEngine engine(precision, digit_kernels(static_cast<linalg::SimdLevel>(level)));
        engine.multiply({products.emplace_back(3, 2, precision), a, b});
        EXPECT_TRUE(products.back() == products.front());
      }
      expect_product(products.front(), a, b, depth);
    }
  }
}

TEST(DigitEngine, SumsTheLargestDigitsExactly) {
  // In 0.1010…, at the right alignment, every digit is as large as it can be.
  for (const int precision : {768, 1024}) {
    const DigitFormat format(precision);
    Real number(0.0, precision);
    for (int bit = 1; bit <= precision; bit += format.bits) {
      number = number + ldexp(Real(bit == 1 ? 1 : -1, precision), -bit);
    }
    for (int shift = 0; shift < format.bits; ++shift) {
      const BigMatrix row(1, 200, precision);
      for (Index k = 0; k < row.cols(); ++k) View(row).set(0, k, ldexp(number, shift));
      const BigMatrix square(1, 1, precision);
      DigitEngine(precision).multiply({square, row, View(row).transposed()});
      expect_product(square, row, View(row).transposed(), 4);
    }
  }
}

TEST(DigitEngine, KeepsSmallIntegersExactThroughCancellation) {
  BigMatrix a(2, 3, 256);
  BigMatrix b(3, 1, 256);
  for (const auto& [k, first, second, factor] :
       {std::tuple(0, 0x1p200, 3.0, 1.0), {1, -0x1p200, -3.0, 1.0}, {2, -1.0, 0.0, 7.0}}) {
    a.set(0, k, first);
    a.set(1, k, second);
    b.set(k, 0, factor);
  }
  const BigMatrix c = Algebra(256, 1, kNoLimit).product_of(a, b);
  EXPECT_EQ(c.to_string(0, 0), "-7");
  EXPECT_EQ(c.to_string(1, 0), "0");
}

TEST(Algebra, ModularProductsAreAsAccurateAsFloatingPoint) {
  std::mt19937_64 random(2);
  const BigMatrix a = scattered(50, 140, 256, 8, random);
  const BigMatrix b = scattered(140, 45, 256, 8, random);
  // Row 1 and column 2 are huge where the other is tiny, so their norms say nothing of their
  // product.
  for (const auto& [line, k] : {std::pair(View(a), 3), {View(b).transposed().row_range(1, 2), 4}}) {
    line.set(1, k, ldexp(Real(1, 256), 400));
    line.set(1, 7 - k, ldexp(Real(1, 256), -400));
  }
  const BigMatrix c(50, 45, 256);
  ASSERT_TRUE(modular_product_pays({c, a, b}));
  Algebra(256, 2, kNoLimit).multiply({c, a, b});
  expect_product(View(c).row_range(0, 4), a, b, 8);
  expect_product(c, a, b, 8, 17);
  EXPECT_TRUE(c == Algebra(256, 1, 200'000).product_of(a, b));
}

TEST(Algebra, FactorsAndSolvesAcrossBlocks) {
  constexpr Index kOrder = 150;
  std::mt19937_64 random(3);
  const BigMatrix root = scattered(kOrder, 2 * kOrder, 192, 2, random);
  for (Index i = 0; i < kOrder; ++i) scale(View(root).row_range(i, 1), ldexp(Real(1, 192), 5L * i));
  const BigMatrix right = scattered(kOrder, 40, 192, 2, random);
  std::vector<BigMatrix> solutions;
  for (const int threads : {1, 2}) {
    Algebra algebra(192, threads, threads == 1 ? kNoLimit : 2'000'000);
    algebra.run(1, [&](Index) {
      const BigMatrix matrix = algebra.product_of(root, View(root).transposed());
      const BigMatrix factor = copy_of(matrix);
      ASSERT_FALSE(algebra.factor(factor));
      const View solution = solutions.emplace_back(right);
      algebra.solve(factor, solution);
      algebra.solve_transposed(factor, solution);
      expect_product(right, matrix, solution, kOrder, 41);

      View(matrix).set(100, 100, Real(-1, 192));
      EXPECT_EQ(algebra.factor(matrix), 100);
    });
  }
  EXPECT_TRUE(solutions[0] == solutions[1]);
}

TEST(Algebra, RethrowsTheFailureOfTheLowestTask) {
  Algebra algebra(64, 2, kNoLimit);
  const auto task = [](Index k) {
    if (k == 3) throw std::range_error("first");
    if (k > 3) throw std::logic_error("later");
  };
  EXPECT_THROW(algebra.run(9, task), std::range_error);
}

TEST(LeastEigenvalue, PartsAClusterAndIsNotDrownedByALargeEigenvalue) {
  constexpr int kBits = 512;
  constexpr Index kOrder = 9;
  std::mt19937_64 random(4);
  Algebra algebra(kBits, 1, kNoLimit);
  // The reflection I − 2uuᵀ / uᵀu.
  const BigMatrix u = scattered(kOrder, 1, kBits, 1, random);
  const BigMatrix reflection = algebra.product_of(u, View(u).transposed());
  scale(reflection, -2 / trace(reflection));
  add_to_diagonal(reflection, Real(1, kBits));
  const Real least = Real::parse("-0.9", kBits);
  for (const int largest : {0, 200}) {
    const BigMatrix scaled = copy_of(reflection);
    for (Index k = 0; k < kOrder; ++k) {
      const Real gap = ldexp(Real(k, kBits), k + 1 < kOrder ? -100 : largest);
      scale(View(scaled).col_range(k, 1), least + gap);
    }
    const BigMatrix matrix = algebra.product_of(scaled, reflection);
    const Bracket bracket = bracket_least_eigenvalue(matrix);
    EXPECT_TRUE(bracket.low < least && least < bracket.high);
    const Real found = least_eigenvalue(matrix, bracket, [] { return false; });
    EXPECT_TRUE(abs(found - least) < 0x1p-148) << found.to_string();
  }
}

}  // namespace
}  // namespace infimum::bigfloat
