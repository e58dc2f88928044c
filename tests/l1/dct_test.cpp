#include <gtest/gtest.h>

#include "l1/problems.hpp"

namespace infimum::testing {
namespace {

// Even and odd lengths, with small factors and without.
TEST(Dct, EqualsTheSumOfCosines) {
  Random random;
  for (const Index length : {1, 2, 3, 4, 7, 14, 45, 64, 97, 120, 202}) {
    std::vector<Index> kept;
    for (Index t = length - 1; t >= 0; t -= 1 + random.below(3)) kept.push_back(t);
    const auto dct = subsampled_dct(length, kept);
    Table table(random, dct->rows(), length);
    const Vector x(table.values.begin(), table.values.begin() + length);
    const Vector y(x.begin(), x.begin() + table.m);
    for (Index i = 0; i < table.m; ++i) {
      for (Index k = 0; k < length; ++k) {
        table.at(i, k) = std::sqrt((k == 0 ? 1.0 : 2.0) / length) *
                         std::cos(std::numbers::pi * k * (kept[i] + 0.5) / length);
      }
    }
    Vector image(table.m);
    Vector lifted(length);
    dct->apply(x, image);
    dct->apply_transposed(y, lifted);
    EXPECT_LT(l1::norm(l1::combined(image, -1, table.times(x))), 1e-11) << length;
    EXPECT_LT(l1::norm(l1::combined(lifted, -1, table.transposed_times(y))), 1e-11) << length;
  }
}

TEST(Dct, RefusesBadPositionsAndSizes) {
  EXPECT_THROW((void)subsampled_dct(0, {}), InputError);
  EXPECT_THROW((void)subsampled_dct(4, {4}), InputError);
  EXPECT_THROW((void)subsampled_dct(4, {1, 1}), InputError);
  Vector three(3);
  EXPECT_THROW(subsampled_dct(4, {1, 2, 3})->apply(three, three), InputError);
}

}  // namespace
}  // namespace infimum::testing
