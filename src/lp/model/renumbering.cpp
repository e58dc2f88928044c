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

void renumber_exact_numbers(std::vector<ExactNumber>& numbers,
                            const std::vector<Index>& row_numbers,
                            const std::vector<Index>& col_numbers) {
  using Place = ExactNumber::Place;
  const auto number_of = [](Index old, const std::vector<Index>& table) {
    return old >= 0 && old < std::ssize(table) ? table[old] : -1;
  };
  for (ExactNumber& number : numbers) {
    if (number.place == Place::offset) continue;
    const bool is_of_row = number.place == Place::row_lower || number.place == Place::row_upper;
    if (is_of_row || number.place == Place::entry) number.row = number_of(number.row, row_numbers);
    if (!is_of_row) number.col = number_of(number.col, col_numbers);
  }
  std::erase_if(numbers,
                [](const ExactNumber& number) { return number.row < 0 || number.col < 0; });
}

}  // namespace infimum::lp
