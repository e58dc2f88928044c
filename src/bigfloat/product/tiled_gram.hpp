// PᵀP for a solver that keeps no whole copy of it.
#pragma once

#include "bigfloat/dense/tiled_triangle.hpp"
#include "bigfloat/rns/prime_basis.hpp"
#include "infimum/big_product.hpp"

namespace infimum::bigfloat {

/// As gram(), but the entries go to `product`, whose cluster must be that of the options.
[[nodiscard]] ProductResult gram_in_tiles(std::span<const BigMatrix> blocks,
                                          const TiledTriangle& product,
                                          const ProductOptions& options, const Control& control);

/// The primes of a product with this many rows in all.
[[nodiscard]] PrimeBasis product_basis(int precision, std::int64_t rows, int nodes);

}  // namespace infimum::bigfloat
