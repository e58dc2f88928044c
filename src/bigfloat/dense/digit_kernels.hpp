// Dot products of big floats on the vector units.
//
// A number is spread into D signed digits of w bits, held in doubles: x = Σ dᵢ R^(place − i), with
// R = 2^w, |dᵢ| ≤ R/2 and |x| ≥ R^place / 2. A product is then a convolution, and aligning it with
// the largest term of the sum only moves a pointer. The first D digits of all the terms are summed
// exactly, so the result does not depend on the instruction set. The digits left out cost each
// term at most D R^(2−D) of the largest one, which DigitFormat keeps below 2^-precision.
#pragma once

#include <cstdint>

#include "bigfloat/number/entry.hpp"
#include "linalg/simd.hpp"

namespace infimum::bigfloat {

/// The most terms of one dot product: their sums of digits then fit 63 bits.
inline constexpr int kMostTerms = 256;

struct DigitFormat {
  static constexpr int kHalfVector = 4;
  static constexpr int kLeastBits = 20;
  static constexpr int kMostBits = 23;

  /// `precision` is a multiple of 64.
  explicit DigitFormat(int precision);

  /// From one spread number to the next. Each has `count` zeros before it.
  [[nodiscard]] int stride() const { return 2 * count; }

  int limbs;
  int count = 0;    ///< D, rounded up to a multiple of 8.
  int skipped = 0;  ///< What that adds. So many sums at the top stay empty, and cost little.
  int bits = 0;     ///< w.
};

/// Spread numbers, side by side.
struct DigitRow {
  double* digits;
  std::int32_t* places;
};

struct DigitKernels {
  /// Spreads `count` entries, which are `step` words apart.
  void (*spread)(const Limb* entries, std::ptrdiff_t step, int count, DigitFormat format,
                 DigitRow out);
  /// Sets the entry at `out` to Σ aₖ bₖ.
  void (*dot)(DigitRow a, DigitRow b, int count, DigitFormat format, Limb* out);
};

[[nodiscard]] DigitKernels digit_kernels(linalg::SimdLevel level = linalg::best_simd_level());

}  // namespace infimum::bigfloat
