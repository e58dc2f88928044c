#pragma once

#include <algorithm>
#include <cstdint>

namespace infimum::bigfloat {

[[nodiscard]] constexpr std::int64_t ceil_div(std::int64_t count, std::int64_t divisor) {
  return (count + divisor - 1) / divisor;
}

/// The integers from `first` up to end().
struct Range {
  std::int64_t first = 0;
  std::int64_t size = 0;

  [[nodiscard]] std::int64_t end() const { return first + size; }
  /// One of `count` parts whose sizes differ by at most 1.
  [[nodiscard]] Range part(std::int64_t index, std::int64_t count) const {
    const std::int64_t longer = size % count;
    return {first + index * (size / count) + std::min(index, longer),
            size / count + (index < longer ? 1 : 0)};
  }
  /// At most `most` numbers, after the first `skipped`.
  [[nodiscard]] Range slice(std::int64_t skipped, std::int64_t most) const {
    return {first + std::min(skipped, size), std::clamp<std::int64_t>(size - skipped, 0, most)};
  }
  /// Calls visit(Range) for the fewest even parts of at most `most` numbers.
  template <class Visitor>
  void for_parts(std::int64_t most, Visitor visit) const {
    const std::int64_t count = ceil_div(size, most);
    for (std::int64_t index = 0; index < count; ++index) visit(part(index, count));
  }

  bool operator==(const Range&) const = default;
};

}  // namespace infimum::bigfloat
