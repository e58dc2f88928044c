// The method treats columns and rows alike. Both are "lines", on the two sides of the matrix.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "infimum/linear_program.hpp"

namespace infimum::lp::pdhg {

enum Side : std::uint8_t { kCols, kRows };
inline constexpr std::array kSides{kCols, kRows};

template <class Value>
using BySide = std::array<Value, 2>;

/// x and y, or anything else that has a number for each line.
using LineValues = BySide<std::vector<double>>;

using LineLists = BySide<std::vector<Index>>;

[[nodiscard]] constexpr Side other(Side side) {
  return side == kCols ? kRows : kCols;
}
[[nodiscard]] inline Index line_count(const LinearProgram& lp, Side side) {
  return side == kCols ? lp.cols() : lp.rows();
}
template <class Program>
[[nodiscard]] auto& lower_of(Program& lp, Side side) {
  return side == kCols ? lp.col_lower : lp.row_lower;
}
template <class Program>
[[nodiscard]] auto& upper_of(Program& lp, Side side) {
  return side == kCols ? lp.col_upper : lp.row_upper;
}

}  // namespace infimum::lp::pdhg
