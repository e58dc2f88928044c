#pragma once

#include <cstdint>

#include "infimum/sparse_matrix.hpp"

namespace infimum::lp {

/// Notices a basis that comes back, in constant time and space: Brent's method on a hash of it.
class CycleDetector {
 public:
  /// True if the basis after this exchange was met before.
  bool returns_after(Index entering, Index leaving) {
    hash_ ^= key(entering) ^ key(leaving);
    if (hash_ == remembered_) return true;
    if (++steps_ == period_) {
      remembered_ = hash_;
      steps_ = 0;
      period_ *= 2;
    }
    return false;
  }

 private:
  static std::uint64_t key(Index variable) {
    constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
    const std::uint64_t spread = (static_cast<std::uint64_t>(variable) + 1) * kGoldenRatio;
    return (spread ^ (spread >> 29)) * kGoldenRatio;
  }

  std::uint64_t hash_ = 0;
  std::uint64_t remembered_ = 0;
  std::int64_t steps_ = 0;
  std::int64_t period_ = 1;
};

}  // namespace infimum::lp
