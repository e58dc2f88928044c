#pragma once

#include <algorithm>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "infimum/linear_program.hpp"

namespace infimum::lp {

/// Returns `index`, or throws std::out_of_range with the name of what it counts.
Index checked_index(Index index, Index count, const char* noun);

/// The new number of each of `count` items once some are removed, or -1 for those.
[[nodiscard]] std::vector<Index> renumbered(std::span<const Index> removed, Index count,
                                            const char* noun);

/// Drops those of a row or column that has no new number.
void renumber_exact_numbers(std::vector<ExactNumber>& numbers,
                            const std::vector<Index>& row_numbers,
                            const std::vector<Index>& col_numbers);

/// The values at these places, in this order.
template <class Value>
[[nodiscard]] std::vector<Value> picked(const std::vector<Value>& values,
                                        std::span<const Index> places) {
  std::vector<Value> result(places.size());
  std::ranges::transform(places, result.begin(), [&](Index v) { return values[v]; });
  return result;
}

/// Drops the items that have no new number. Each list may be shorter than `numbers`.
template <class... Lists>
void keep_numbered(const std::vector<Index>& numbers, Lists&... lists) {
  const auto keep = [&numbers](auto& list) {
    std::remove_reference_t<decltype(list)> kept;
    for (std::size_t k = 0; k < list.size(); ++k) {
      if (numbers[k] >= 0) kept.push_back(std::move(list[k]));
    }
    list = std::move(kept);
  };
  (keep(lists), ...);
}

}  // namespace infimum::lp
