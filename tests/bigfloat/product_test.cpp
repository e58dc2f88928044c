#include <array>
#include <utility>

#include "bigfloat/product/column_scales.hpp"
#include "bigfloat/product/product_check.hpp"
#include "exact.hpp"
#include "infimum/big_product.hpp"
#include "infimum/error.hpp"
#include "support/thread_cluster.hpp"

namespace infimum::testing {
namespace {

BigMatrix done(ProductResult result) {
  EXPECT_EQ(result.status, Status::done);
  return std::move(result.product);
}

ProductOptions limited_to(std::int64_t bytes) {
  return {.memory_limit = bytes};
}

std::int64_t least_limit(const BigMatrix& p) {
  try {
    done(gram(p, limited_to(1)));
  } catch (const InputError& error) {
    const std::string message = error.what();
    return std::stoll(message.substr(message.find_first_of("123456789")));
  }
  return 0;
}

TEST(Gram, IsWithinItsBoundAtEveryPrecision) {
  std::mt19937_64 random(4);
  for (const int precision : {64, 65, 100, 127, 128, 129, 256, 1000, 4096, 16384}) {
    for (const Index rows : {1, 5, precision < 200 ? 900 : 20}) {
      const BigMatrix p = random_matrix(random, rows, 4, precision);
      expect_within_bound(p, p, done(gram(p)));
    }
  }
}

TEST(Gram, TakesExtremeColumns) {
  std::mt19937_64 random(5);
  for (const int precision : {64, 200}) {
    const Index rows = 1024;
    BigMatrix p = random_matrix(random, rows, 8, precision, [&](Index row, Index col) {
      return std::array{3000, -3000, -7 * row, row == 9 ? 0 : -precision - 3, 0, 0, 0, 0}[col];
    });
    // All ones, which cutting harms most, and a norm right at a power of two.
    const std::vector<std::uint64_t> ones(precision / 64, ~std::uint64_t{0});
    for (Index row = 0; row < rows; ++row) {
      p.set(row, 4, {false, ones, row == 0 ? 0 : -precision - 4});
      p.set(row, 5, {true, ones, 0});
      p.set(row, 6, 1.0);
      p.set(row, 7, 0.0);
    }
    expect_within_bound(p, p, done(gram(p)));
  }
}

TEST(Gram, SmallIntegersComeOutExactly) {
  BigMatrix p(2, 2, 64);
  for (Index k = 0; k < 4; ++k) p.set(k / 2, k % 2, std::array{3.0, 4.0, 4.0, -3.0}[k]);
  const BigMatrix q = done(gram(p));
  EXPECT_EQ(q.to_string(0, 0) + q.to_string(0, 1) + q.to_string(1, 0) + q.to_string(1, 1),
            "250025");
}

TEST(Gram, OfNothingIsZero) {
  EXPECT_TRUE(done(gram(BigMatrix(0, 3, 80))) == BigMatrix(3, 3, 80));
  EXPECT_TRUE(done(gram(BigMatrix(4, 3, 80))) == BigMatrix(3, 3, 80));
  EXPECT_TRUE(done(gram(BigMatrix(4, 0, 80))) == BigMatrix(0, 0, 80));
}

TEST(Gram, SpansSeveralBlasBlocks) {
  std::mt19937_64 random(6);
  const BigMatrix p = random_matrix(random, 9, 1030, 64);
  expect_within_bound(p, p, done(gram(p)), 49);
}

TEST(Gram, HasTheSameBitsForAnyThreadsBlocksAndMemory) {
  std::mt19937_64 random(7);
  const BigMatrix p =
      random_matrix(random, 500, 37, 150, [&](Index, Index) { return random() % 60; });
  const BigMatrix q = done(gram(p, {{.threads = 1}}));
  const std::vector blocks{rows_of(p, 400, 100), rows_of(p, 0, 0), rows_of(p, 0, 400)};
  const std::int64_t least = least_limit(p);
  EXPECT_THROW(done(gram(p, limited_to(least - 1))), InputError);
  int bands = 5;
  for (std::int64_t limit = least; limit < 400 * least; limit += limit / 2) {
    const ProductResult result = gram(blocks, limited_to(limit));
    EXPECT_TRUE(result.product == q) << limit;
    EXPECT_LE(result.window_bytes, limit);
    EXPECT_LE(result.bands, std::exchange(bands, result.bands));
    EXPECT_DOUBLE_EQ(result.block_seconds[2], 4 * result.block_seconds[0]);
  }
  EXPECT_EQ(bands, 1);
}

TEST(Gram, HasTheSameBitsOnAClusterWithIdleRanks) {
  std::mt19937_64 random(8);
  const BigMatrix p = random_matrix(random, 60, 21, 128);
  const BigMatrix q = done(gram(p));
  const std::vector<std::vector<BigMatrix>> blocks{
      {}, {rows_of(p, 0, 7), rows_of(p, 50, 10)}, {rows_of(p, 0, 0)}, {rows_of(p, 7, 43)}};
  const std::int64_t least = least_limit(p);
  ThreadCluster::run(4, [&](const Cluster& cluster) {
    for (const bool replicate : {true, false}) {
      const std::int64_t limit = replicate && cluster.rank() == 2 ? least : 100 * least;
      const ProductResult result =
          gram(blocks[cluster.rank()], {{.threads = 1}, limit, 0, &cluster, replicate});
      EXPECT_EQ(result.status, Status::done);
      EXPECT_TRUE(result.product == (replicate || cluster.rank() == 0 ? q : BigMatrix()));
    }
    const Limits limits{.max_iterations = cluster.rank() == 3 ? 0 : 9};
    EXPECT_EQ(gram(blocks[cluster.rank()], {limits, 100 * least, 0, &cluster}).status,
              Status::iteration_limit);
  });
}

TEST(Products, OfTwoMatricesAreWithinTheBound) {
  std::mt19937_64 random(9);
  for (const auto& [rows, left, right] :
       {std::array{1, 1, 1}, {30, 19, 2}, {400, 3, 11}, {2, 9, 600}}) {
    const BigMatrix a =
        random_matrix(random, rows, left, 90, [](Index, Index j) { return 99 * j; });
    const BigMatrix b =
        random_matrix(random, rows, right, 90, [](Index i, Index j) { return i - j; });
    const BigMatrix product = done(inner_products({&a, 1}, {&b, 1}));
    expect_within_bound(a, b, product);

    BigMatrix transposed(left, rows, 90);
    for (Index k = 0; k < rows * left; ++k)
      transposed.set(k % left, k / left, a.at(k / left, k % left));
    EXPECT_TRUE(done(multiply(transposed, b, limited_to(7000))) == product);
  }
}

TEST(Products, RefuseFactorsThatDoNotFit) {
  EXPECT_THROW(done(multiply(BigMatrix(2, 3, 64), BigMatrix(2, 3, 64))), InputError);
  EXPECT_THROW(done(multiply(BigMatrix(2, 2, 64), BigMatrix(2, 2, 65))), InputError);
  EXPECT_THROW(done(gram(std::vector{BigMatrix(1, 2, 64), BigMatrix(1, 3, 64)})), InputError);
  EXPECT_THROW(done(gram(std::vector<BigMatrix>())), InputError);
  EXPECT_THROW(done(gram(BigMatrix(0, 1 << 30, 64))), InputError);
  BigMatrix huge(1, 1, 64);
  huge.set(0, 0, "1e100000000");
  EXPECT_THROW(done(gram(done(gram(huge)))), InputError);
}

TEST(Products, StopWhenAsked) {
  std::mt19937_64 random(10);
  StopToken stop;
  const Control control{&stop, [&](const Progress&) { stop.request_stop(); }};
  const ProductResult result = gram(random_matrix(random, 99, 9, 64), limited_to(5000), control);
  EXPECT_EQ(result.status, Status::interrupted);
  EXPECT_EQ(result.iterations, 1);
  EXPECT_EQ(result.product.rows(), 0);
}

TEST(ProductCheck, FindsOneWrongBitAndAWrongScale) {
  using namespace bigfloat;
  std::mt19937_64 random(11);
  const BigMatrix p = random_matrix(random, 40, 5, 256, [](Index, Index col) { return 500 * col; });
  const BigMatrix q = done(gram(p));
  ProductContext context({}, {});
  ScaledOperand operand = scale_columns(Operand::stacked({&p, 1}, 5, 256), context);
  const Factors factors{operand, operand, 40, 256};
  EXPECT_TRUE(passes_check(factors, &q, context));
  for (Index k = 0; k < 25; ++k) {
    BigMatrix wrong = q;
    wrong.words(k / 5, k % 5)[k % 5] ^= k % 5 == 0 ? 1U << 24U : 2U;
    EXPECT_FALSE(passes_check(factors, &wrong, context)) << k;
  }
  ++operand.scales[2];
  EXPECT_FALSE(passes_check(factors, &q, context));
}

}  // namespace
}  // namespace infimum::testing
