#pragma once

#include "bigfloat/product/product_context.hpp"
#include "bigfloat/product/schedule.hpp"
#include "bigfloat/product/window.hpp"
#include "bigfloat/product/window_plan.hpp"
#include "bigfloat/rns/residue_kernels.hpp"

namespace infimum::bigfloat {

/// A tile and its residues. Each plane holds its numbers row by row.
struct TileWindows {
  Tile tile;
  Window left;   ///< Rows of A, in the columns tile.rows.
  Window right;  ///< Rows of B, in the columns tile.cols. For a triangle, the same as `left`.
  Window sums;
};

/// Multiplies residues with BLAS. For one thread.
class ResidueMultiplier {
 public:
  ResidueMultiplier(const PrimeBasis& basis, const ResidueKernels& kernels, const WindowPlan& plan);

  /// Sets the block's sums to zero.
  static void clear(const ResidueBlock& block, const TileWindows& windows);
  /// Adds the products of the windows' first `rows` rows to the block's sums, unless the solve
  /// stops.
  void add(const ResidueBlock& block, const TileWindows& windows, std::int64_t rows,
           ProductContext& context);

 private:
  void add_chunk(int prime, const Tile& block, LongRange rows, const TileWindows& windows);
  /// The residues as doubles in `scratch`, each row as a column.
  [[nodiscard]] linalg::DenseView widen(const float* corner, std::int64_t width, LongRange rows,
                                        std::int64_t cols,
                                        const linalg::DenseMatrix& scratch) const;

  const PrimeBasis& basis_;
  ResidueKernels kernels_;
  linalg::DenseMatrix left_;
  linalg::DenseMatrix right_;
  linalg::DenseMatrix products_;
};

}  // namespace infimum::bigfloat
