#include "lp/model/renumbering.hpp"

#include <fmt/core.h>

#include <stdexcept>

namespace infimum::lp {

Index checked_index(Index index, Index count, const char* noun) {
  if (index >= 0 && index < count) return index;
  throw std::out_of_range(
      fmt::format("there is no {0} {1}; the model has {2} {0}s", noun, index, count));
}

std::vector<Index> renumbered(std::span<const Index> removed, Index count, const char* noun) {
  std::vector<Index> numbers(count);
  for (const Index index : removed) numbers[checked_index(index, count, noun)] = -1;
  Index next = 0;
  for (Index& number : numbers) number = number < 0 ? number : next++;
  return numbers;
}

}  // namespace infimum::lp
