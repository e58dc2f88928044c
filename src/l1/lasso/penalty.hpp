#pragma once

#include "l1/design/design.hpp"

namespace infimum::l1 {

/// Σ slopes[j] |x[j]| + ½ ridges[j] x[j]², perhaps with x ≥ 0.
struct Penalty {
  /// Infinite for a column that takes no part. Negative only if x ≥ 0.
  Vector slopes;
  Vector ridges;  ///< Empty stands for zeros.
  bool is_nonnegative = false;

  [[nodiscard]] double ridge(std::size_t j) const { return ridges.empty() ? 0 : ridges[j]; }
  /// A coefficient leaves zero when this exceeds its slope.
  [[nodiscard]] double pull(double correlation) const {
    return is_nonnegative ? correlation : std::abs(correlation);
  }
  /// Whether a coefficient tends to stay at zero, as it does unless it has only a ridge.
  [[nodiscard]] bool has_corner(std::size_t j) const { return is_nonnegative || slopes[j] != 0; }
  /// Minus the gradient of the loss and the ridges at x.
  [[nodiscard]] Vector without_ridges(Vector correlation, In x) const {
    for (std::size_t j = 0; j < ridges.size(); ++j) correlation[j] -= ridges[j] * x[j];
    return correlation;
  }
  [[nodiscard]] double of(In x) const {
    double sum = 0;
    for (const Index j : support_of(x))
      sum += (slopes[j] + ridge(j) * std::abs(x[j]) / 2) * std::abs(x[j]);
    return sum;
  }
};

}  // namespace infimum::l1
