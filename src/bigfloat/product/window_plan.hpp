// How a product is cut to fit its windows in memory. More bands of Q repeat the conversion of P,
// while fewer rows of P only add rounds. So Q is cut as little as possible, and P takes the rest.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bigfloat/product/tile.hpp"

namespace infimum::bigfloat {

/// The windows for a product cut into bands × bands tiles, with `rows` rows of the factors.
struct WindowPlan {
  Tile product;
  int primes = 0;
  std::int64_t bands = 1;
  std::int64_t rows = 0;

  /// The numbers that one prime has in each window.
  [[nodiscard]] std::int64_t product_plane() const;
  [[nodiscard]] std::int64_t factor_plane() const { return rows * factor_width(); }
  /// The columns of both factors that a tile needs.
  [[nodiscard]] std::int64_t factor_width() const;
  [[nodiscard]] std::int64_t bytes() const;
};

/// The plan with the least memory. Smaller windows would leave BLAS nothing to work on.
[[nodiscard]] WindowPlan smallest_plan(const Tile& product, int primes, std::int64_t total_rows);

/// `smallest` with the fewest bands that fit `limit`, which must be at least its bytes().
[[nodiscard]] WindowPlan with_fewest_bands(WindowPlan smallest, std::int64_t limit);

/// `plan` with as many rows as fit `limit`, but no more than is useful.
[[nodiscard]] WindowPlan with_most_rows(WindowPlan plan, std::int64_t limit,
                                        std::int64_t chunk_rows, int workers,
                                        std::int64_t node_rows);

/// Takes `room` rows, or all that are left, from the ranks in proportion to what each has `left`.
[[nodiscard]] std::vector<std::int64_t> share_rows(std::span<const std::int64_t> left,
                                                   std::int64_t room);

}  // namespace infimum::bigfloat
