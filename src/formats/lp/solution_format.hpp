// What the reader and the writer of solution files agree on.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/text_stream.hpp"
#include "formats/lp/name_table.hpp"

namespace infimum::formats {

inline constexpr int kSolutionFormatVersion = 1;

/// In the order of BasisStatus.
inline constexpr std::array<std::string_view, 4> kBasisStatusNames{"basic", "at_lower", "at_upper",
                                                                   "at_zero"};

/// One distinct UTF-8 key for each of `count` rows or columns.
inline std::vector<std::string> solution_keys(std::vector<std::string> names, Index count,
                                              std::string_view prefix) {
  names.resize(count);
  for (std::string& name : names) {
    if (!is_ascii(name)) name = to_utf8(name);
  }
  return distinct_names(std::move(names), prefix);
}

/// The member "x" of a JSON solution, with NaN for the columns that it lacks.
[[nodiscard]] std::vector<double> read_partial_point(TextStream& text, const LinearProgram& lp);

}  // namespace infimum::formats
