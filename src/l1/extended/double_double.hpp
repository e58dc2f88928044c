// Numbers of about 32 digits, as the sum of two doubles (Dekker, 1971; Hida, Li and Bailey, 2001).
// Each operation errs by about 1e-32 of its operands, with the same bits on every processor.
#pragma once

#include "l1/vectors.hpp"
#include "linalg/simd.hpp"

namespace infimum::l1 {

struct DoubleDouble {
  double high = 0;  ///< The nearest double.
  double low = 0;
};

/// Exact.
[[nodiscard]] inline DoubleDouble two_sum(double a, double b) {
  const double sum = a + b;
  const double from_b = sum - a;
  return {sum, (a - (sum - from_b)) + (b - from_b)};
}

[[nodiscard]] inline DoubleDouble operator+(DoubleDouble a, DoubleDouble b) {
  const DoubleDouble sum = two_sum(a.high, b.high);
  return two_sum(sum.high, sum.low + (a.low + b.low));
}

[[nodiscard]] inline DoubleDouble operator-(DoubleDouble a) {
  return {-a.high, -a.low};
}

[[nodiscard]] inline DoubleDouble operator-(DoubleDouble a, DoubleDouble b) {
  return a + -b;
}

[[nodiscard]] inline DoubleDouble operator*(DoubleDouble a, DoubleDouble b) {
  const double product = a.high * b.high;
  const double rest = std::fma(a.high, b.high, -product) + (a.high * b.low + a.low * b.high);
  const double high = product + rest;
  return {high, rest - (high - product)};
}

[[nodiscard]] inline DoubleDouble operator*(double a, DoubleDouble b) {
  return DoubleDouble{a} * b;
}

[[nodiscard]] inline DoubleDouble operator/(DoubleDouble a, DoubleDouble b) {
  const double first = a.high / b.high;
  return two_sum(first, (a - first * b).high / b.high);
}

using LongVector = std::vector<DoubleDouble>;

[[nodiscard]] inline LongVector lengthened(In values) {
  LongVector result(values.size());
  for (std::size_t k = 0; k < values.size(); ++k) result[k].high = values[k];
  return result;
}

[[nodiscard]] inline Vector shortened(const LongVector& values) {
  Vector result(values.size());
  std::ranges::transform(values, result.begin(), &DoubleDouble::high);
  return result;
}

/// Over the length of `b`.
[[nodiscard]] DoubleDouble long_dot(const LongVector& a, const LongVector& b,
                                    linalg::SimdLevel level = linalg::best_simd_level());

/// y += scale × x, over the length of the shorter.
void long_add(LongVector& y, DoubleDouble scale, const LongVector& x,
              linalg::SimdLevel level = linalg::best_simd_level());

/// Scaled, so that no square overflows or vanishes.
[[nodiscard]] inline DoubleDouble long_norm(const LongVector& a) {
  const double unit = unit_of(shortened(a));
  LongVector scaled(a.size());
  long_add(scaled, {1 / unit}, a);
  const DoubleDouble square = long_dot(scaled, scaled);
  if (square.high == 0) return {};
  const DoubleDouble root{std::sqrt(square.high)};
  return unit * two_sum(root.high, (square - root * root).high / (2 * root.high));
}

}  // namespace infimum::l1
