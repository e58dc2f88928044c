// What it takes for a spreadsheet to show the names in a CSV file as they are.
#pragma once

#include <string>
#include <string_view>

#include "formats/io/text.hpp"

namespace infimum::formats {

/// Without a byte-order mark, Excel does not take the text for UTF-8.
inline constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

/// An apostrophe keeps a spreadsheet from taking a name for a formula, a number or a date.
inline std::string text_cell(std::string_view name) {
  if (name.empty()) return "";
  const bool is_misread = is_blank(name.front()) ||
                          std::string_view("=+-@'").find(name.front()) != kNone ||
                          (name.find_first_not_of("0123456789.,:/eE%+-$() ") == kNone &&
                           name.find_first_of("0123456789") != kNone && to_lower(name[0]) != 'e');
  std::string cell = is_misread ? "'" : "";
  for (const char letter : name) cell.append(letter == '"' ? 2 : 1, letter);
  return cell.find_first_of(",;\"\t\r\n") == kNone ? cell : '"' + cell + '"';
}

}  // namespace infimum::formats
