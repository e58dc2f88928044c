#pragma once

#include "bigfloat/dense/tiled_triangle.hpp"
#include "bigfloat/product/operand.hpp"
#include "bigfloat/product/product_context.hpp"

namespace infimum::bigfloat {

/// Freivalds' test, which shares no arithmetic with the product: uᵀCv must equal (Au)·(Bv) within
/// the sum of the entries' error bounds, where uᵢ and vⱼ are ±1 over the columns' scales. It tests
/// the scales too. A rank that keeps no product passes null. All ranks get the same verdict.
[[nodiscard]] bool passes_check(const Factors& factors, const BigMatrix* product,
                                ProductContext& context);
/// The same for a symmetric product that is spread over the ranks.
[[nodiscard]] bool tiles_pass_check(const Factors& factors, const TiledTriangle& product,
                                    ProductContext& context);

}  // namespace infimum::bigfloat
