// Arithmetic modulo one prime of 62 bits, by Montgomery's reduction with R = 2⁶⁴.
#pragma once

#include <cstdint>

namespace infimum::lp::exact {

using Residue = std::uint64_t;

/// Far from any round number, so that no real model has a determinant that it divides.
inline constexpr Residue kPrime = 0x3a3f6c1b5d2e9009;

/// A residue times R: the form in which a number is kept that multiplies many others.
class Multiplier {
 public:
  Multiplier() = default;
  explicit Multiplier(Residue value) : scaled_(reduce(Wide{value} * kRSquared)) {}

  [[nodiscard]] Residue times(Residue other) const { return reduce(Wide{scaled_} * other); }
  /// from - this × other.
  [[nodiscard]] Residue taken_from(Residue from, Residue other) const {
    const Residue product = times(other);
    return from - product + (from < product ? kPrime : 0);
  }
  /// By Fermat's theorem.
  [[nodiscard]] Multiplier inverse() const {
    Multiplier result(1);
    Multiplier square = *this;
    for (Residue power = kPrime - 2; power > 0; power >>= 1U) {
      if ((power & 1U) != 0) result.scaled_ = square.times(result.scaled_);
      square.scaled_ = square.times(square.scaled_);
    }
    return result;
  }

 private:
  __extension__ using Wide = unsigned __int128;

  static constexpr Residue kR = (Wide{1} << 64U) % kPrime;
  static constexpr Residue kRSquared = Wide{kR} * kR % kPrime;
  /// 1 / kPrime modulo R. Each of Newton's steps doubles the bits that are right.
  static constexpr Residue kInverse = [] {
    Residue inverse = kPrime;
    for (int step = 0; step < 5; ++step) inverse *= 2 - kPrime * inverse;
    return inverse;
  }();

  /// product / R.
  static Residue reduce(Wide product) {
    const auto high = static_cast<Residue>(product >> 64U);
    const Residue quotient = static_cast<Residue>(product) * kInverse;
    const auto taken = static_cast<Residue>((Wide{quotient} * kPrime) >> 64U);
    return high - taken + (high < taken ? kPrime : 0);
  }

  Residue scaled_ = 0;
};

}  // namespace infimum::lp::exact
