#pragma once

#include <algorithm>
#include <cstdint>

#include "infimum/sparse_matrix.hpp"

namespace infimum {

[[nodiscard]] constexpr std::int64_t ceil_div(std::int64_t count, std::int64_t divisor) {
  return (count + divisor - 1) / divisor;
}

/// The integers from `first` up to end().
template <class Integer>
struct RangeOf {
  Integer first = 0;
  Integer size = 0;

  [[nodiscard]] Integer end() const { return first + size; }
  [[nodiscard]] bool contains(Integer number) const { return number >= first && number < end(); }
  /// One of `count` parts whose sizes differ by at most 1.
  [[nodiscard]] RangeOf part(Integer index, Integer count) const {
    const Integer longer = size % count;
    return {first + index * (size / count) + std::min(index, longer),
            size / count + (index < longer ? 1 : 0)};
  }
  /// At most `most` numbers, after the first `skipped`.
  [[nodiscard]] RangeOf slice(Integer skipped, Integer most) const {
    return {first + std::min(skipped, size), std::clamp<Integer>(size - skipped, 0, most)};
  }
  /// Calls visit(range) for the fewest even parts of at most `most` numbers.
  template <class Visitor>
  void for_parts(Integer most, Visitor visit) const {
    const auto count = static_cast<Integer>(ceil_div(size, most));
    for (Integer index = 0; index < count; ++index) visit(part(index, count));
  }

  bool operator==(const RangeOf&) const = default;
};

using Range = RangeOf<Index>;
using LongRange = RangeOf<std::int64_t>;

}  // namespace infimum
