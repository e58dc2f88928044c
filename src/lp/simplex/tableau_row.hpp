#pragma once

#include <span>
#include <vector>

#include "linalg/sparse/packed_vector.hpp"

namespace infimum::lp {

/// A row of B⁻¹ [A I] over the variables that can move. The first `dense_count` variables have
/// their entries in `dense`, which is zero beyond them, and all others in `packed`.
struct TableauRow {
  std::vector<double> dense;
  Index dense_count = 0;
  linalg::PackedVector packed;

  /// Moves every entry to `packed`.
  void pack();
  /// reduced -= step × row, which uses the row up.
  void apply(double step, std::span<double> reduced);
  void clear();
};

}  // namespace infimum::lp
