#pragma once

#include <cstdint>

namespace infimum::bigfloat {

/// Residues with one plane for each prime. They are floats, which halves memory and traffic.
struct Window {
  float* data = nullptr;
  std::int64_t stride = 0;  ///< From one plane to the next.

  [[nodiscard]] float* plane(int prime) const { return data + prime * stride; }
  /// The same planes, from number `first` on.
  [[nodiscard]] Window from(std::int64_t first) const { return {data + first, stride}; }
};

}  // namespace infimum::bigfloat
