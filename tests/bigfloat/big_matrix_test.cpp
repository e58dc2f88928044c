#include <fmt/core.h>

#include <cmath>

#include "bigfloat/number/entry.hpp"
#include "exact.hpp"
#include "infimum/error.hpp"

namespace infimum::testing {
namespace {

TEST(BigMatrix, HoldsDoublesAndPrintsThemPlainly) {
  BigMatrix m(1, 1, 100);
  for (const auto& [value, text] : std::vector<std::pair<double, std::string>>{
           {0, "0"},
           {-0.0, "0"},
           {-1.5, "-1.5"},
           {1200, "1200"},
           {0x1p-10, "0.0009765625"},
           {-0x1p-15, "-3.0517578125e-5"},
           {0x1p110, "1.298074214633706907132624082305e+33"}}) {
    m.set(0, 0, value);
    EXPECT_EQ(m.to_double(0, 0), value);
    EXPECT_TRUE(exactly(m.at(0, 0)) == value);
    EXPECT_EQ(m.to_string(0, 0), text);
  }
}

TEST(BigMatrix, RoundsDecimalsAsMpfrDoes) {
  std::mt19937_64 random(1);
  const auto digits = [&](std::uint64_t most) {
    std::string text(random() % most, '0');
    const bool are_nines = random() % 8 == 0;
    for (char& digit : text) digit = static_cast<char>(are_nines ? '9' : '0' + random() % 10);
    return text;
  };
  std::vector<std::string> texts{"18446744073709551617", "18446744073709551619", "-0.000",
                                 "7e-9000"};
  while (texts.size() < 2000) {
    const std::uint64_t most = texts.size() % 100 == 0 ? 9000 : 60;
    texts.push_back(fmt::format("{}{}.0{}e{}", random() % 2 == 0 ? "-" : "", digits(most),
                                digits(most), static_cast<int>(random() % 1400) - 700));
  }
  for (const int precision : {64, 65, 200}) {
    BigMatrix ours(1, 1, precision);
    BigMatrix theirs(1, 1, precision);
    for (const std::string& text : texts) {
      ours.set(0, 0, text);
      bigfloat::assign(theirs.words(0, 0), precision,
                       [&](mpfr_ptr value) { mpfr_set_str(value, text.c_str(), 10, MPFR_RNDN); });
      ASSERT_TRUE(ours == theirs) << text;
    }
  }
}

TEST(BigMatrix, DecimalsReadBackExactly) {
  std::mt19937_64 random(2);
  for (const int precision : {64, 113, 1024, 16384}) {
    const BigMatrix m = random_matrix(random, 1, 60, precision, [](Index, Index col) {
      return static_cast<std::int64_t>(std::pow(col - 30, 5));
    });
    BigMatrix again(1, 60, precision);
    for (Index col = 0; col < 60; ++col) again.set(0, col, m.to_string(0, col));
    EXPECT_TRUE(again == m) << precision;
  }
}

TEST(BigMatrix, IsAValue) {
  BigMatrix m(2, 2, 64);
  m.set(1, 0, "0.1");
  m.set(1, 0, m.at(1, 0));
  BigMatrix copy = m;
  m.set(1, 0, 3.0);
  EXPECT_EQ(copy.to_double(1, 0), 0.1);
  EXPECT_FALSE(copy == m);
  copy = std::move(m);
  EXPECT_EQ(copy.to_double(1, 0), 3);
}

TEST(BigMatrix, RefusesWhatItCannotHold) {
  EXPECT_THROW(BigMatrix(1, 1, 63), InputError);
  EXPECT_THROW(BigMatrix(-1, 1, 64), InputError);
  EXPECT_THROW(BigMatrix(1 << 30, 1 << 30, 64), std::bad_alloc);
  BigMatrix m(1, 1, 64);
  EXPECT_THROW(m.set(0, 1, 1.0), InputError);
  EXPECT_THROW(m.set(0, 0, std::nan("")), InputError);
  for (const char* text :
       {"", ".", "1e", "1 ", "+-1", "0x1", "inf", "1e100000001", "1e-99999999999999999999"}) {
    EXPECT_THROW(m.set(0, 0, text), InputError) << text;
  }
  const std::uint64_t one = 1;
  EXPECT_THROW(m.set(0, 0, {false, {&one, 1}, 1 << 30}), InputError);
}

}  // namespace
}  // namespace infimum::testing
