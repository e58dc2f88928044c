// Plain loops, whose results have the same bits on every rank and processor.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <span>
#include <vector>

namespace infimum::l1 {

using Vector = std::vector<double>;
using In = std::span<const double>;
using Out = std::span<double>;

inline constexpr double kInfinite = std::numeric_limits<double>::infinity();
inline constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

[[nodiscard]] inline double dot(In a, In b) {
  std::array<double, 4> sums{};
  const std::size_t whole = a.size() - a.size() % sums.size();
  for (std::size_t k = 0; k < whole; k += sums.size()) {
    for (std::size_t lane = 0; lane < sums.size(); ++lane) sums[lane] += a[k + lane] * b[k + lane];
  }
  for (std::size_t k = whole; k < a.size(); ++k) sums[0] += a[k] * b[k];
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

[[nodiscard]] inline double norm(In a) {
  return std::sqrt(dot(a, a));
}

[[nodiscard]] inline double norm_1(In a) {
  double sum = 0;
  for (const double value : a) sum += std::abs(value);
  return sum;
}

[[nodiscard]] inline double norm_max(In a) {
  double largest = 0;
  for (const double value : a) largest = std::max(largest, std::abs(value));
  return largest;
}

/// A power of two near the largest magnitude, or 1 if there is none.
[[nodiscard]] inline double unit_of(In a) {
  constexpr int kLeastExponent = -1000;  // Its inverse is still a double.
  const double largest = norm_max(a);
  return largest > 0 ? std::ldexp(1.0, std::max(std::ilogb(largest), kLeastExponent)) : 1.0;
}

/// y += scale × x.
inline void add(Out y, double scale, In x) {
  for (std::size_t k = 0; k < y.size(); ++k) y[k] += scale * x[k];
}

[[nodiscard]] inline Vector times(double scale, In x) {
  Vector y(x.size());
  add(y, scale, x);
  return y;
}

/// a + scale × b.
[[nodiscard]] inline Vector combined(In a, double scale, In b) {
  Vector sum(a.begin(), a.end());
  add(sum, scale, b);
  return sum;
}

[[nodiscard]] inline Vector signs(In x) {
  Vector result;
  result.reserve(x.size());
  for (const double value : x) result.push_back(value == 0 ? 0 : std::copysign(1.0, value));
  return result;
}

[[nodiscard]] inline Vector roots(Vector squares) {
  for (double& value : squares) value = std::sqrt(value);
  return squares;
}

[[nodiscard]] inline double soft_threshold(double value, double threshold) {
  return value - std::max(-threshold, std::min(value, threshold));
}

}  // namespace infimum::l1
