#include "l1/checked_vectors.hpp"

#include <fmt/core.h>

#include "infimum/error.hpp"
#include "l1/design/design.hpp"

namespace infimum::l1 {

void require_size(In values, std::string_view what, Index size, std::string_view lines) {
  if (std::ssize(values) == size) return;
  throw InputError(
      fmt::format("there are {} {}, but A has {} {}", values.size(), what, size, lines));
}

Vector checked_weights(In weights, Index cols) {
  if (weights.empty()) return Vector(cols, 1.0);
  require_size(weights, "weights", cols, "columns");
  for (Index j = 0; j < cols; ++j) {
    if (weights[j] >= 0) continue;
    throw InputError(fmt::format("weight {} is {}, but must be 0 or more", j + 1, weights[j]));
  }
  return {weights.begin(), weights.end()};
}

Vector checked_start(In start, Index cols, double unit) {
  if (start.empty()) return {};
  require_size(start, "numbers in the start", cols, "columns");
  checked_scale(start, "the start");
  return times(1 / unit, start);
}

void require_distinct_positions(std::span<const Index> positions, Index length) {
  std::vector<bool> is_taken(length);
  for (const Index position : positions) {
    if (position < 0 || position >= length)
      throw InputError(fmt::format("position {} is outside 0 to {}", position, length - 1));
    if (is_taken[position]) throw InputError(fmt::format("position {} is repeated", position));
    is_taken[position] = true;
  }
}

}  // namespace infimum::l1
