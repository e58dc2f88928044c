#pragma once

#include "bigfloat/dense/least_eigenvalue.hpp"
#include "sdp/numbers.hpp"

namespace infimum::sdp {

/// A block of X or of Y, with its factor and its direction.
struct ConeSide {
  BigMatrix& value;
  BigMatrix factor = {};
  BigMatrix direction = {};
  /// The upper triangle of L⁻¹ direction L⁻ᵀ, whose least eigenvalue limits the step.
  BigMatrix scaled = {};
  bigfloat::Bracket eigenvalue = {};

  /// False unless the value is positive definite.
  [[nodiscard]] bool factorise(Algebra& algebra) {
    factor = value;
    return !algebra.factor(factor);
  }

  void bracket_eigenvalue(Algebra& algebra) {
    constexpr Index kStrips = 4;
    const BigMatrix half = direction;
    algebra.solve(factor, half);
    scaled = copy_of(View(half).transposed());
    LongRange{0, scaled.cols()}.for_parts(ceil_div(scaled.cols(), kStrips), [&](LongRange strip) {
      const auto end = static_cast<Index>(strip.end());
      const auto width = static_cast<Index>(strip.size);
      algebra.solve(View(factor).block(0, 0, end, end),
                    View(scaled).block(0, end - width, end, width));
    });
    if (!algebra.is_stopping()) eigenvalue = bigfloat::bracket_least_eigenvalue(scaled);
  }
};

/// Moves `value` along, and leaves its old entries in `direction`, so that a swap undoes the step.
inline void take_step(BigMatrix& value, BigMatrix& direction, const Real& length) {
  scale(direction, length);
  add(direction, value);
  std::swap(value, direction);
}

}  // namespace infimum::sdp
