#include "l1/design/line_kernels.hpp"

#include <utility>

#include "linalg/simd.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "l1/design/line_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "linalg/vector_loop.hpp"

HWY_BEFORE_NAMESPACE();
namespace infimum::l1::HWY_NAMESPACE {
using namespace linalg::HWY_NAMESPACE;

double column_deviation(In column, double centre, const double* scales) {
  // Two sums take turns, so that neither waits for its last addition.
  Vec sum = all(0);
  Vec other = all(0);
  for_each_vector(column.size(), [&](auto part) {
    const Vec entry = (part.load(column.data()) - all(centre)) * part.load(scales);
    sum = std::exchange(other, hn::MulAdd(entry, entry, sum));
  });
  return sum_of(sum + other);
}

void row_deviations(Out sums, In row, const double* centres, double scale) {
  for_each_vector(row.size(), [&](auto part) {
    const Vec entry = (part.load(row.data()) - part.load(centres)) * all(scale);
    part.store(hn::MulAdd(entry, entry, part.load(sums.data())), sums.data());
  });
}

}  // namespace infimum::l1::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace infimum::l1 {

double squared_deviation(In column, double centre, const double* scales) {
  static const auto kernel = INFIMUM_SIMD_FUNCTION(linalg::best_simd_level(), column_deviation);
  return kernel(column, centre, scales);
}

void add_squared_deviations(Out sums, In row, const double* centres, double scale) {
  static const auto kernel = INFIMUM_SIMD_FUNCTION(linalg::best_simd_level(), row_deviations);
  kernel(sums, row, centres, scale);
}

}  // namespace infimum::l1
#endif
