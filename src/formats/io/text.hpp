// Words, numbers and encodings, as all text formats use them.
#pragma once

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "infimum/linear_program.hpp"

namespace infimum::formats {

inline constexpr std::size_t kNone = std::string_view::npos;

/// A space, a tab or any other control character.
inline bool is_blank(char c) {
  return static_cast<unsigned char>(c) <= ' ';
}
inline bool is_digit(char c) {
  return c >= '0' && c <= '9';
}
inline char to_lower(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

inline std::string_view trim_left(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  return text;
}

inline std::string_view trim(std::string_view text) {
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return trim_left(text);
}

/// Removes the first word from `text` and returns it; empty if there is none.
inline std::string_view take_word(std::string_view& text) {
  text = trim_left(text);
  std::size_t size = 0;
  while (size < text.size() && !is_blank(text[size])) ++size;
  const std::string_view word = text.substr(0, size);
  text.remove_prefix(size);
  return word;
}

/// Compares in any case; `keyword` is in lower case.
[[gnu::always_inline]] inline bool is_keyword(std::string_view word, std::string_view keyword) {
  return word.size() == keyword.size() &&
         std::equal(word.begin(), word.end(), keyword.begin(),
                    [](char a, char b) { return to_lower(a) == b; });
}

/// Inlined, the list is never built, and most words are told from it by their length alone.
[[gnu::always_inline]] inline bool is_any_keyword(
    std::string_view word, std::initializer_list<std::string_view> keywords) {
  bool is_found = false;
  for (const std::string_view keyword : keywords) is_found = is_found || is_keyword(word, keyword);
  return is_found;
}

/// MIN, MAXIMIZE and their other spellings.
[[nodiscard]] std::optional<Sense> parse_sense(std::string_view word);

/// Gurobi follows the heading of lazy constraints with their level, which only guides its search.
inline bool is_lazy_level(std::string_view word) {
  return is_any_keyword(word, {"1", "2", "3"});
}

/// The whole of `text` as a number, which may be infinite or have a D exponent. NaN if it is none.
[[nodiscard]] double parse_number(std::string_view text);

/// The shortest text that reads back as `value`.
[[nodiscard]] std::string format_number(double value);

/// Applies the rule that a huge bound is infinite.
inline double as_bound(double value) {
  return std::abs(value) >= kInfiniteBound ? std::copysign(kInfinity, value) : value;
}

[[nodiscard]] bool is_ascii(std::string_view text);
[[nodiscard]] bool is_utf8(std::string_view text);
void append_utf8(std::string& text, char32_t code);
/// `text` with each byte that is not part of a UTF-8 character read as Latin-1.
[[nodiscard]] std::string to_utf8(std::string_view text);
/// UTF-8 in which no-break spaces and typeset minus signs have become their ASCII twins.
[[nodiscard]] std::string to_plain_text(std::string_view text);

/// `text` in quotes for a message: cut short, and without control characters.
[[nodiscard]] std::string quote(std::string_view text);

}  // namespace infimum::formats
