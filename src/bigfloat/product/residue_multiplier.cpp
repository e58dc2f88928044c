#include "bigfloat/product/residue_multiplier.hpp"

#include "linalg/dense/blas.hpp"

namespace infimum::bigfloat {
namespace {

/// Blocks this wide run BLAS at full speed, and keep a thread's doubles to 5 MiB.
constexpr std::int64_t kWidestBlock = 512;

Index block_width(LongRange whole, const WindowPlan& plan) {
  return static_cast<Index>(std::min(ceil_div(whole.size, plan.bands), kWidestBlock));
}

/// Where the sums of a block's row begin.
float* sums_of(int prime, const Tile& block, std::int64_t row, const TileWindows& windows) {
  const Tile& tile = windows.tile;
  return windows.sums.plane(prime) + tile.row_start(block.rows.first - tile.rows.first + row) +
         (block.cols.first - tile.cols.first);
}

}  // namespace

ResidueMultiplier::ResidueMultiplier(const PrimeBasis& basis, const ResidueKernels& kernels,
                                     const WindowPlan& plan)
    : basis_(basis), kernels_(kernels) {
  const auto chunk = static_cast<Index>(std::min(basis.chunk_rows, plan.rows));
  left_ = linalg::DenseMatrix(block_width(plan.product.rows, plan), chunk);
  right_ = linalg::DenseMatrix(block_width(plan.product.cols, plan), chunk);
  products_ = linalg::DenseMatrix(right_.view().rows, left_.view().rows);
}

void ResidueMultiplier::clear(const ResidueBlock& block, const TileWindows& windows) {
  for (std::int64_t row = 0; row < block.tile.rows.size; ++row) {
    std::fill_n(sums_of(block.prime, block.tile, row, windows), block.tile.row_size(row), 0.0F);
  }
}

void ResidueMultiplier::add(const ResidueBlock& block, const TileWindows& windows,
                            std::int64_t rows, ProductContext& context) {
  const auto add_part = [&](const Tile& part) {
    LongRange{0, rows}.for_parts(basis_.chunk_rows, [&](LongRange chunk) {
      if (!context.is_stopping()) add_chunk(block.prime, part, chunk, windows);
    });
  };
  block.tile.for_blocks(ceil_div(block.tile.rows.size, kWidestBlock),
                        ceil_div(block.tile.cols.size, kWidestBlock), add_part);
}

void ResidueMultiplier::add_chunk(int prime, const Tile& block, LongRange rows,
                                  const TileWindows& windows) {
  const Tile& tile = windows.tile;
  const linalg::DenseView left =
      widen(windows.left.plane(prime) + (block.rows.first - tile.rows.first), tile.rows.size, rows,
            block.rows.size, left_);
  // Column i holds row i of the block.
  const linalg::DenseView products =
      products_.view().row_range(0, static_cast<Index>(block.cols.size)).col_range(0, left.rows);
  if (block.is_triangle) {
    linalg::set_upper_square(products, left);
  } else {
    const linalg::DenseView right =
        widen(windows.right.plane(prime) + (block.cols.first - tile.cols.first), tile.cols.size,
              rows, block.cols.size, right_);
    linalg::set_product(products, right, left, linalg::Form::transposed);
  }
  for (Index row = 0; row < products.cols; ++row) {
    kernels_.add_reduced(products.column(row).first(block.row_size(row)), basis_.moduli[prime],
                         sums_of(prime, block, row, windows));
  }
}

linalg::DenseView ResidueMultiplier::widen(const float* corner, std::int64_t width, LongRange rows,
                                           std::int64_t cols,
                                           const linalg::DenseMatrix& scratch) const {
  const linalg::DenseView wide = scratch.view()
                                     .row_range(0, static_cast<Index>(cols))
                                     .col_range(0, static_cast<Index>(rows.size));
  for (Index row = 0; row < wide.cols; ++row) {
    kernels_.widen({corner + (rows.first + row) * width, static_cast<std::size_t>(cols)},
                   wide.start_of(row));
  }
  return wide;
}

}  // namespace infimum::bigfloat
