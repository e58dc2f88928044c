// The two ways to cut a line of an MPS model or basis into fields.
#pragma once

#include <array>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "formats/io/text.hpp"
#include "formats/lp/name_table.hpp"

namespace infimum::formats {

inline constexpr std::size_t kFixedNameWidth = 8;
inline constexpr std::size_t kFixedNumberWidth = 12;
/// Where the type, name, name, number, name and number of a fixed line begin, from 0.
inline constexpr std::array<std::size_t, 6> kFixedFieldStart{1, 4, 14, 24, 39, 49};

/// The fields of a line that are not blank. No valid line fills the array.
struct MpsFields {
  std::array<std::string_view, 7> field;
  std::size_t count = 0;
  const Word* words = nullptr;  ///< The same, if they have been scanned.

  std::string_view operator[](std::size_t k) const { return field[k]; }
  [[nodiscard]] Name name(std::size_t k) const {
    return {field[k], words != nullptr ? words[k].hash : 0};
  }
  /// As parse_number() reads it.
  [[nodiscard]] double number(std::size_t k) const {
    return words != nullptr && words[k].hash == 0 ? words[k].number : parse_number(field[k]);
  }
};

/// Why a line makes no sense. A line that has a fault has changed nothing.
using ParseError = std::optional<std::string>;

[[nodiscard]] inline std::string not_a_number(std::string_view text) {
  return quote(text) + " is not a number";
}

/// Fields are words.
[[nodiscard]] MpsFields free_fields(std::string_view line);
[[nodiscard]] inline MpsFields free_fields(std::span<const Word> words) {
  MpsFields fields{.words = words.data()};
  fields.count = std::min(words.size(), fields.field.size());
  for (std::size_t k = 0; k < fields.count; ++k) fields.field[k] = words[k].text();
  return fields;
}
/// Fields are ranges of columns, so names may hold spaces. Empty if text lies between the ranges.
[[nodiscard]] std::optional<MpsFields> fixed_fields(std::string_view line);
/// `line` up to a later word that begins with '$' or '*', which some writers use for a comment.
[[nodiscard]] std::string_view without_trailing_comment(std::string_view line);

/// A line with each field in its fixed column, or as soon after it as the field before allows.
/// Free MPS is laid out so too, for the sake of readers that guess the variant line by line.
[[nodiscard]] std::string mps_line(std::initializer_list<std::string_view> fields);

}  // namespace infimum::formats
