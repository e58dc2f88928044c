// Vector code for the dense blocks of a sparse LDLᵀ. BLAS has no product with a diagonal between
// its factors, none for a trapezoid, and a call costs more than a small block's work.
// Only lower triangles mean anything; a few entries above the diagonal are overwritten.
#pragma once

#include "linalg/dense/dense_matrix.hpp"
#include "linalg/ldl/front_tree.hpp"
#include "linalg/simd.hpp"

namespace infimum::linalg {

inline constexpr Index kWidestStrip = 256;
inline constexpr Index kPackDepth = 128;
/// The room that update_packed() needs, on a cache line.
inline constexpr std::size_t kPackSize = std::size_t{kPackDepth} * (kWidestStrip + 32);

struct FrontKernels {
  /// Turns a panel with the diagonal at its top into L. `pivots` comes with the matrix's own
  /// diagonal, and leaves as D. Returns how many pivots were lost to rounding.
  Index (*factor)(const DenseView& panel, double* pivots);
  /// c -= l D lᵀ, for the first c.cols columns.
  void (*update)(const DenseView& c, const DenseView& l, const double* pivots);
  /// The same for large blocks, of at most kWidestStrip columns, through copies that fit the cache.
  void (*update_packed)(const DenseView& c, const DenseView& l, const double* pivots, double* pack);
  /// x = L⁻¹ x and x = L⁻ᵀ D⁻¹ x, with the columns of some fronts. `work` holds the tallest.
  void (*forward)(std::span<const Front> fronts, const Index* rows, const double* factor, double* x,
                  double* work);
  void (*backward)(std::span<const Front> fronts, const Index* rows, const double* factor,
                   double* x, double* work);
};

[[nodiscard]] FrontKernels front_kernels(SimdLevel level = best_simd_level());

}  // namespace infimum::linalg
