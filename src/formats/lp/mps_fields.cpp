#include "formats/lp/mps_fields.hpp"

#include "formats/io/text.hpp"

namespace infimum::formats {
namespace {

/// Removes `width` columns from `line`. Writers pad either by bytes or by UTF-8 characters.
std::string_view take_columns(std::string_view& line, std::size_t width, bool by_character) {
  std::size_t size = 0;
  for (; width > 0 && size < line.size(); --width) {
    ++size;
    while (by_character && size < line.size() && (line[size] & 0xC0) == 0x80) ++size;
  }
  const std::string_view taken = line.substr(0, size);
  line.remove_prefix(size);
  return trim(taken);
}

std::optional<MpsFields> cut_at_columns(std::string_view line, bool by_character) {
  // A number may run on into the gap after it.
  constexpr std::array<std::size_t, 6> kWidth{2,  kFixedNameWidth, kFixedNameWidth,
                                              14, kFixedNameWidth, 23};
  MpsFields fields;
  std::size_t column = 0;
  for (std::size_t k = 0; k < kWidth.size(); ++k) {
    if (!take_columns(line, kFixedFieldStart[k] - column, by_character).empty()) return {};
    if (!line.empty() && (line.front() & 0xC0) == 0x80) return {};
    const std::string_view text = take_columns(line, kWidth[k], by_character);
    if (!text.empty()) fields.field[fields.count++] = text;
    column = kFixedFieldStart[k] + kWidth[k];
  }
  constexpr std::size_t kCardNumberWidth = 8;  // Columns 73 to 80 once numbered the cards.
  take_columns(line, kCardNumberWidth, by_character);
  if (!trim(line).empty()) return {};
  return fields;
}

}  // namespace

MpsFields free_fields(std::string_view line) {
  MpsFields fields;
  while (fields.count < fields.field.size()) {
    const std::string_view word = take_word(line);
    if (word.empty()) break;
    fields.field[fields.count++] = word;
  }
  return fields;
}

std::optional<MpsFields> fixed_fields(std::string_view line) {
  const auto fields = cut_at_columns(line, true);
  return fields ? fields : cut_at_columns(line, false);
}

std::string_view without_trailing_comment(std::string_view line) {
  std::string_view rest = line;
  take_word(rest);
  take_word(rest);
  for (auto word = take_word(rest); !word.empty(); word = take_word(rest)) {
    if (word.front() == '$' || word == "*") return line.substr(0, word.data() - line.data());
  }
  return line;
}

std::string mps_line(std::initializer_list<std::string_view> fields) {
  std::string line;
  const auto* start = kFixedFieldStart.begin();
  for (const std::string_view field : fields) {
    line.resize(std::max(line.size() + 1, *start++), ' ');
    line += field;
  }
  line += '\n';
  return line;
}

}  // namespace infimum::formats
