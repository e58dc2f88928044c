// SIMD loops that BLAS has no good routine for. Each is compiled for several instruction sets, and
// the best one that the processor has is chosen at run time.
#pragma once

#include <array>
#include <span>

#include "linalg/dense/dense_matrix.hpp"
#include "linalg/simd.hpp"

namespace infimum::linalg {

enum class Lines { rows, columns };

/// Numbers that should each lie between two bounds, either of which may be infinite.
struct BoundedValues {
  std::span<const double> value;
  const double* lower;
  const double* upper;
};

/// The values move by step × direction × rate, for a step that grows from zero.
struct Motion {
  const double* rate;
  double direction;    ///< +1 or -1.
  double least_rate;   ///< A rate up to this size counts as zero.
  double tolerance;    ///< How far a value may overshoot its bound.
  const double* toll;  ///< Infinite for a value that must not pass its bound.
};

struct SignedSum {
  double total = 0;
  double magnitude = 0;  ///< The sum of the terms' magnitudes.
};

/// Some lines of a thin single-precision matrix, laid out to be updated in one sweep.
struct alignas(kCacheLineBytes) SketchBlock {
  static constexpr Index kLines = 16;
  /// As a sketch of a longer line, the squared norm has a relative deviation of √(2 / this).
  static constexpr Index kBuckets = 64;

  std::array<std::array<float, kLines>, kBuckets> entry;
};

struct DenseKernels {
  /// y += scale × x.
  void (*add_scaled)(std::span<double> y, double scale, const double* x);
  /// Sets entries below `least` in magnitude to zero.
  void (*drop_small)(std::span<double> x, double least);
  double (*largest_magnitude)(std::span<const double> x);
  SignedSum (*dot)(std::span<const double> x, const double* y);

  /// a += u vᵀ, and in the same pass adds the squared norm of each new line to `norms`.
  void (*rank_one_update)(const DenseView& a, const double* u, const double* v, Lines lines,
                          double* norms);
  /// a += u vᵀ, where u and v have at most 64 columns. An OpenBLAS that is older than the processor
  /// would do this without its wide vectors.
  void (*low_rank_update)(const DenseView& a, const DenseView& u, const DenseView& v);
  /// Adds u[l] × v to each line l of the blocks, and writes its new squared norm to norms[l].
  void (*update_sketch)(std::span<SketchBlock> blocks, const float* u, const float* v,
                        float* norms);

  /// The first index with the largest violation² / weight, among violations above `tolerance` with
  /// a finite weight; -1 if there is none.
  Index (*steepest_violation)(const BoundedValues& x, const double* weight, double tolerance);
  /// Writes the step at which each value meets a bound: 0 if it is beyond it, infinite if never.
  /// Returns the longest step that the tolerance allows to the values with an infinite toll.
  double (*steps_to_bounds)(const BoundedValues& x, const Motion& motion, double* steps);
};

[[nodiscard]] const DenseKernels& dense_kernels(SimdLevel level = best_simd_level());

}  // namespace infimum::linalg
