// What the ranks must agree on before a product. Each function throws InputError on all of them.
#pragma once

#include <span>

#include "bigfloat/product/product_context.hpp"
#include "bigfloat/product/window_plan.hpp"

namespace infimum::bigfloat {

struct ProductShape {
  std::int64_t left_cols = 0;
  std::int64_t right_cols = 0;
  int precision = 0;
  std::int64_t total_rows = 0;
};

/// The shape of a pair of blocks of the factors A and B of AᵀB.
struct BlockShape {
  Index left_rows;
  Index left_cols;
  int left_precision;
  Index right_rows;
  Index right_cols;
  int right_precision;
};

/// Ranks without blocks learn the shape from the others.
[[nodiscard]] ProductShape agree_on_shape(std::span<const BlockShape> blocks,
                                          const Cluster& cluster);

/// The bytes that are free for this node's windows, once each rank has its `kept_bytes` of the
/// product.
[[nodiscard]] std::int64_t memory_for_windows(const ProductShape& shape, double kept_bytes,
                                              ProductContext& context);

/// `smallest` with the fewest bands that fit every node. `limit` is the user's, and `free` is the
/// node's; `limit` becomes the lesser.
[[nodiscard]] WindowPlan agree_on_bands(const WindowPlan& smallest, std::int64_t& limit,
                                        std::int64_t free, ProductContext& context);

}  // namespace infimum::bigfloat
