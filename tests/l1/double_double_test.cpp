#include "l1/extended/double_double.hpp"

#include <gtest/gtest.h>

#include "base/random.hpp"

namespace infimum::l1 {
namespace {

TEST(DoubleDouble, KeepsWhatADoubleRoundsAway) {
  const LongVector a = lengthened(Vector{0x1p40 + 1, 1e-5, -0x1p80});
  EXPECT_NEAR(long_dot(a, lengthened(Vector{0x1p40 - 1, 1, 1})).high, -1 + 1e-5, 1e-15);
  const DoubleDouble root =
      long_norm(lengthened(Vector{0x1p-600, 0x1p-600})) / DoubleDouble{0x1p-600};
  EXPECT_NEAR((root * root - DoubleDouble{2}).high, 0, 1e-30);
}

TEST(DoubleDouble, EveryInstructionSetGivesTheSameBits) {
  Random random(1);
  LongVector a(101);
  for (DoubleDouble& entry : a) entry = DoubleDouble{random.fraction() - 0.5} / DoubleDouble{3};
  const auto result_at = [&](linalg::SimdLevel level) {
    LongVector b(a.rbegin(), a.rend());
    long_add(b, a[0], a, level);
    const DoubleDouble sum = long_dot(a, b, level);
    return std::pair(sum.high, sum.low);
  };
  EXPECT_EQ(result_at(linalg::SimdLevel::baseline), result_at(linalg::best_simd_level()));
}

}  // namespace
}  // namespace infimum::l1
