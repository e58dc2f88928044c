// The error bound, in units of 2^-p ‖Aᵢ‖‖Bⱼ‖. A column becomes integers of norm above 0.497 × 2^N,
// and cutting them moves it by less than √rows ≤ 2^(N−p+1): 4.03 units for each factor. The
// integers' product is exact, and is rounded once: 1 unit. Rounding decimal input and output adds
// 3 more. That is 12.1 in all, and 16 are promised.
#include <numeric>

#include "base/option_ranges.hpp"
#include "bigfloat/product/column_scales.hpp"
#include "bigfloat/product/planning.hpp"
#include "bigfloat/product/product_check.hpp"
#include "bigfloat/product/tile_reducer.hpp"
#include "bigfloat/product/tile_summer.hpp"
#include "bigfloat/product/tiled_gram.hpp"

namespace infimum {
namespace bigfloat {
namespace {

/// Fewer rows between reductions allow larger primes, and more make BLAS quicker.
constexpr std::int64_t kMostChunkRows = 384;

using OperandMaker = std::function<Operand(const ProductShape&)>;

BigMatrix multiply_by_tiles(const Factors& factors, const TiledTriangle* tiles,
                            const ProductOptions& options, std::int64_t free_bytes,
                            ProductContext& context, ProductResult& result) {
  const std::int64_t rows = factors.total_rows;
  const PrimeBasis basis = product_basis(factors.precision, rows, context.node().count());
  const Tile whole{{0, factors.left.cols}, {0, factors.right.cols}, factors.is_symmetric()};
  const std::vector<std::int64_t> rank_rows = context.node().gather(std::ssize(factors.left.rows));
  std::int64_t limit = options.memory_limit;
  WindowPlan plan =
      agree_on_bands(smallest_plan(whole, basis.size(), rows), limit, free_bytes, context);
  plan = with_most_rows(plan, limit, basis.chunk_rows, context.workers(),
                        std::reduce(rank_rows.begin(), rank_rows.end()));
  result.primes = basis.size();
  result.bands = static_cast<int>(plan.bands);
  result.window_bytes = plan.bytes();

  TileSummer summer(factors, basis, plan, rank_rows, context);
  TileReducer reducer(factors, basis, tiles, options.replicate, context);
  whole.for_blocks(plan.bands, plan.bands,
                   [&](const Tile& tile) { reducer.collect(tile, summer.sum(tile)); });
  return reducer.take_product();
}

/// Without `make_right`, the product is symmetric, and may go to `tiles`.
void multiply_and_check(const ProductShape& shape, const OperandMaker& make_left,
                        const OperandMaker& make_right, const TiledTriangle* tiles,
                        const ProductOptions& options, ProductContext& context,
                        ProductResult& result) {
  const bool keeps_product = tiles == nullptr && (options.replicate || context.is_root());
  double kept_bytes = tiles != nullptr ? tiles->own_bytes() : 0;
  if (keeps_product)
    kept_bytes = BigMatrix::bytes(shape.left_cols, shape.right_cols, shape.precision);
  const std::int64_t free_bytes = memory_for_windows(shape, kept_bytes, context);
  if (shape.total_rows == 0 || shape.left_cols == 0 || shape.right_cols == 0) {
    if (!keeps_product) return;
    result.product = BigMatrix(static_cast<Index>(shape.left_cols),
                               static_cast<Index>(shape.right_cols), shape.precision);
    return;
  }
  const ScaledOperand left = scale_columns(make_left(shape), context);
  const ScaledOperand right =
      make_right ? scale_columns(make_right(shape), context) : ScaledOperand();
  const Factors factors{left, make_right ? right : left, shape.total_rows, shape.precision};
  BigMatrix product = multiply_by_tiles(factors, tiles, options, free_bytes, context, result);
  const bool passes = tiles != nullptr
                          ? tiles_pass_check(factors, *tiles, context)
                          : passes_check(factors, keeps_product ? &product : nullptr, context);
  if (!passes) throw Halt{Status::numerical_trouble};
  result.product = std::move(product);
}

ProductResult run_product(std::span<const BlockShape> blocks, const OperandMaker& make_left,
                          const OperandMaker& make_right, const ProductOptions& options,
                          const Control& control, const TiledTriangle* tiles = nullptr) {
  require_options_in_range(options);
  ProductContext context(options, control);
  ProductResult result{.nodes = context.node().count()};
  try {
    multiply_and_check(agree_on_shape(blocks, context.cluster()), make_left, make_right, tiles,
                       options, context, result);
  } catch (const Halt& halt) {
    result.status = halt.status;
  }
  double rows = 0;
  for (const BlockShape& block : blocks) rows += block.left_rows;
  for (const BlockShape& block : blocks) {
    result.block_seconds.push_back(context.busy_seconds() * block.left_rows / std::max(rows, 1.0));
  }
  result.iterations = context.monitor().iterations();
  result.seconds = context.monitor().seconds();
  return result;
}

std::vector<BlockShape> shapes_of(std::span<const BigMatrix> a, std::span<const BigMatrix> b) {
  if (a.size() != b.size()) {
    throw InputError(fmt::format("A has {} blocks, but B has {}", a.size(), b.size()));
  }
  std::vector<BlockShape> shapes(a.size());
  std::ranges::transform(a, b, shapes.begin(), [](const BigMatrix& left, const BigMatrix& right) {
    return BlockShape{left.rows(),  left.cols(),  left.precision(),
                      right.rows(), right.cols(), right.precision()};
  });
  return shapes;
}

OperandMaker stacking(std::span<const BigMatrix> blocks, std::int64_t ProductShape::*cols) {
  return [=](const ProductShape& shape) {
    return Operand::stacked(blocks, shape.*cols, shape.precision);
  };
}

}  // namespace

PrimeBasis product_basis(int precision, std::int64_t rows, int nodes) {
  return {integer_bits_for(precision, rows), ceil_div(rows, ceil_div(rows, kMostChunkRows)), nodes};
}

ProductResult gram_in_tiles(std::span<const BigMatrix> blocks, const TiledTriangle& product,
                            const ProductOptions& options, const Control& control) {
  return run_product(shapes_of(blocks, blocks), stacking(blocks, &ProductShape::left_cols), {},
                     options, control, &product);
}

}  // namespace bigfloat

ProductResult gram(std::span<const BigMatrix> blocks, const ProductOptions& options,
                   const Control& control) {
  using namespace bigfloat;
  return run_product(shapes_of(blocks, blocks), stacking(blocks, &ProductShape::left_cols), {},
                     options, control);
}

ProductResult gram(const BigMatrix& p, const ProductOptions& options, const Control& control) {
  return gram({&p, 1}, options, control);
}

ProductResult inner_products(std::span<const BigMatrix> a, std::span<const BigMatrix> b,
                             const ProductOptions& options, const Control& control) {
  using namespace bigfloat;
  return run_product(shapes_of(a, b), stacking(a, &ProductShape::left_cols),
                     stacking(b, &ProductShape::right_cols), options, control);
}

ProductResult multiply(const BigMatrix& a, const BigMatrix& b, const ProductOptions& options,
                       const Control& control) {
  using namespace bigfloat;
  const BlockShape shape{a.cols(), a.rows(), a.precision(), b.rows(), b.cols(), b.precision()};
  return run_product(
      {&shape, 1}, [&a](const ProductShape&) { return Operand::transposed(a); },
      stacking({&b, 1}, &ProductShape::right_cols), options, control);
}

}  // namespace infimum
