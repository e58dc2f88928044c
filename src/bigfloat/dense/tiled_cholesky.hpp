// Cholesky's method on a TiledTriangle. All its ranks make the same calls, with all their threads.
// A tile takes its updates in the order of the columns, so no bit depends on ranks or threads.
// Once the algebra is stopping, the messages still flow but the results are rubbish.
#pragma once

#include <optional>

#include "bigfloat/dense/algebra.hpp"
#include "bigfloat/dense/tiled_triangle.hpp"

namespace infimum::bigfloat {

/// As Algebra::factor. With `least_pivot_bits`, a pivot also fails if it keeps fewer bits than that
/// of its diagonal entry.
[[nodiscard]] std::optional<Index> factor_tiles(const TiledTriangle& a, Algebra& algebra,
                                                std::optional<int> least_pivot_bits = std::nullopt);

/// b = L⁻¹b, and b = L⁻ᵀb, for a column that every rank has.
void solve_tiles(const TiledTriangle& factor, const View& b, Algebra& algebra);
void solve_transposed_tiles(const TiledTriangle& factor, const View& b, Algebra& algebra);

}  // namespace infimum::bigfloat
