#pragma once

#include <cstdint>
#include <random>

namespace infimum {

/// Seeded numbers that are the same on every platform, which the standard distributions are not.
class Random {
 public:
  explicit Random(std::uint32_t seed = 1) : engine_(seed * kSeedSpread + 1) {}

  /// Uniform in [0, 1).
  double fraction() {
    return static_cast<double>(engine_() - Engine::min()) / static_cast<double>(Engine::max());
  }
  /// Uniform in [0, count).
  std::int32_t below(std::int32_t count) { return static_cast<std::int32_t>(fraction() * count); }

 private:
  using Engine = std::minstd_rand;
  static constexpr std::uint32_t kSeedSpread = 2654435761U;  // Keeps neighbouring seeds apart.
  Engine engine_;
};

}  // namespace infimum
