#pragma once

#include <cmath>
#include <limits>

namespace infimum::lp {

/// The spacing of doubles near 1. Storing a number changes it by at most half of this, relatively.
inline constexpr double kUlp = std::numeric_limits<double>::epsilon();

/// A sum of products, formed by error-free transformations (Ogita, Rump and Oishi, 2005). The exact
/// sum lies within slop() of high + low; that is near 1e-32 of the terms, and 0 if none was
/// rounded.
class Sum {
 public:
  explicit Sum(double start = 0) : high_(start), magnitude_(std::abs(start)) {}

  void add(double a, double b) {
    const double product = a * b;
    const double sum = high_ + product;
    const double taken = sum - high_;
    const double lost = (high_ - (sum - taken)) + (product - taken) + std::fma(a, b, -product);
    high_ = sum;
    low_ += lost;
    lows_ += std::abs(lost) + std::abs(low_);
    magnitude_ += std::abs(product);
  }
  void add(const Sum& other, double factor) {
    const double magnitude = magnitude_ + other.magnitude_ * std::abs(factor);
    add(other.high_, factor);
    add(other.low_, factor);
    lows_ += other.lows_ * std::abs(factor);
    magnitude_ = magnitude;
  }

  [[nodiscard]] double value() const { return high_ + low_; }
  /// The sum less `other`, without rounding the sum first.
  [[nodiscard]] double minus(double other) const { return (high_ - other) + low_; }
  [[nodiscard]] double slop() const { return kUlp * lows_; }
  /// The sum of the terms' magnitudes.
  [[nodiscard]] double magnitude() const { return magnitude_; }

 private:
  double high_;
  double low_ = 0;
  double lows_ = 0;
  double magnitude_;
};

}  // namespace infimum::lp
