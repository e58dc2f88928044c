#include <Varithmetic_bench.h>
#include <gtest/gtest.h>

#include <deque>
#include <random>
#include <utility>

#include "twin_arithmetic.hpp"

namespace infimum::testing {
namespace {

constexpr std::array<device::NumberFormat, 4> kFormats{
    {{true}, {false, 32, 20}, {false, 24, 14}, {false, 19, 7}}};

class Arithmetic : public ::testing::Test {
 protected:
  Arithmetic() {
    bench_.rst_i = 1;
    for (int cycle = 0; cycle < 16; ++cycle) clock();
    bench_.rst_i = 0;
  }

  void clock() {
    for (const int level : {0, 1}) {
      bench_.clk_i = level;
      bench_.eval();
    }
  }

  /// Of any size, and often with long runs of equal bits, which make ties and carries.
  Word draw(const device::NumberFormat& format) {
    auto bits = static_cast<Word>(random_());
    const Word run = (Word{1} << random_() % 24) - 1;
    bits = random_() % 3 == 0 ? bits & ~run : random_() % 2 == 0 ? bits | run : bits;
    if (random_() % 30 == 0) return 0;
    if (!format.is_float)
      return static_cast<std::int32_t>(bits) >> (32 - format.width + random_() % format.width);
    const auto exponent =
        static_cast<Word>(random_() % 4 == 0 ? 1 + random_() % 254 : 112 + random_() % 30);
    return (bits & 0x807f'ffffU) | exponent << 23U;
  }

  Word draw_positive(const device::NumberFormat& format) {
    const Word size = format.encode(std::abs(format.decode(draw(format))));
    return size != 0 ? size : format.encode(1);
  }

  VerilatedContext context_;
  Varithmetic_bench bench_{(context_.threads(1), &context_)};
  std::mt19937 random_{1};
};

TEST_F(Arithmetic, MultiplyAddMatchesTheTwin) {
  std::array<std::deque<std::pair<Word, bool>>, 4> expected;
  std::array<bool, 4> overflow_due{};
  for (int cycle = 0; cycle < 100'000; ++cycle) {
    bench_.mac_valid_i = random_() % 4 != 0;
    for (std::size_t f = 0; f < kFormats.size(); ++f) {
      TwinArithmetic twin(kFormats[f]);
      const Word a = bench_.a_i[f] = draw(kFormats[f]);
      const Word b = bench_.b_i[f] = draw(kFormats[f]);
      // Near the product, most digits cancel.
      const Word near =
          kFormats[f].encode(twin.value(a) * twin.value(b) * (1 + 1e-7 * (cycle % 9)));
      const Word c = bench_.c_i[f] = cycle % 5 == 0 ? near : draw(kFormats[f]);
      const Word y = twin.mac(a, b, c);
      if (bench_.mac_valid_i != 0) expected[f].emplace_back(y, twin.has_overflowed);
    }
    clock();
    for (std::size_t f = 0; f < kFormats.size(); ++f) {
      ASSERT_EQ(bench_.mac_overflow_o[f] != 0, std::exchange(overflow_due[f], false)) << f;
      ASSERT_LT(expected[f].size(), 9);
      if (bench_.mac_valid_o[f] == 0) continue;
      ASSERT_EQ(bench_.mac_o[f], expected[f].front().first)
          << "format " << f << ", cycle " << cycle;
      overflow_due[f] = expected[f].front().second;
      expected[f].pop_front();
    }
  }
}

TEST_F(Arithmetic, ReciprocalAndRatioMatchTheTwin) {
  for (int trial = 0; trial < 5000; ++trial) {
    for (std::size_t f = 0; f < kFormats.size(); ++f) {
      bench_.a_i[f] = draw_positive(kFormats[f]);
      bench_.b_i[f] = draw_positive(kFormats[f]);
      bench_.c_i[f] = trial % 3 == 0 ? bench_.a_i[f] - trial % 2 : draw_positive(kFormats[f]);
      bench_.d_i[f] = trial % 3 == 0 ? bench_.b_i[f] : draw_positive(kFormats[f]);
      bench_.c_i[f] = kFormats[f].encode(kFormats[f].decode(bench_.c_i[f]));
    }
    for (int cycle = 0, end = 35 + trial % 4; cycle < end; ++cycle) {
      bench_.starts_i = cycle == 0;
      clock();
    }
    for (std::size_t f = 0; f < kFormats.size(); ++f) {
      TwinArithmetic twin(kFormats[f]);
      const Word inverse = twin.reciprocal(bench_.a_i[f], bench_.b_i[f] % 2 != 0);
      ASSERT_TRUE(bench_.inverse_valid_o[f]);
      ASSERT_EQ(bench_.inverse_overflow_o[f] != 0, twin.has_overflowed)
          << f << " " << bench_.a_i[f];
      ASSERT_TRUE(twin.has_overflowed || bench_.inverse_o[f] == inverse)
          << f << " " << bench_.a_i[f];
      ASSERT_EQ(
          bench_.second_wins_o[f] != 0,
          twin.compare_products(bench_.c_i[f], bench_.b_i[f], bench_.a_i[f], bench_.d_i[f]) < 0)
          << f;
    }
  }
}

}  // namespace
}  // namespace infimum::testing
