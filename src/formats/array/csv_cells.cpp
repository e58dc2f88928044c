#include "formats/array/csv_cells.hpp"

#include <array>
#include <string>

#include "formats/io/text.hpp"

namespace infimum::formats {
namespace {

constexpr std::string_view kDigits = "0123456789";

bool starts_with_error_value(std::string_view text) {
  constexpr std::array<std::string_view, 12> kErrors{"#N/A",   "#DIV/0!", "#VALUE!", "#REF!",
                                                     "#NAME?", "#NUM!",   "#NULL!",  "#NV",
                                                     "#WERT!", "#ZAHL!",  "#SPILL!", "Err:5"};
  if (std::any_of(kErrors.begin(), kErrors.end(), [&](auto e) { return text.starts_with(e); })) {
    return true;
  }
  // Other languages follow the same pattern: capitals, and then ! or ?.
  const std::size_t end = text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ/0", 1);
  return text.starts_with('#') && end != kNone && end > 1 && (text[end] == '!' || text[end] == '?');
}

std::string_view without_sign(std::string_view text) {
  return text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
}

bool is_missing(std::string_view text) {
  return text == "NA" || starts_with_error_value(text) ||
         is_any_keyword(without_sign(text), {"", "?", ".", "nan", "n/a", "<na>", "null", "none"});
}

/// Whether `text` has digits, and besides them only characters of `others`.
bool is_digits_with(std::string_view text, std::string_view others) {
  return text.find_first_of(kDigits) != kNone && std::all_of(text.begin(), text.end(), [&](char c) {
           return is_digit(c) || others.find(c) != kNone;
         });
}

bool is_complex(std::string_view text) {
  if (text.starts_with('(') && text.ends_with(')')) text = text.substr(1, text.size() - 2);
  return (text.ends_with('i') || text.ends_with('j')) && text.find_first_of("eE") != 0 &&
         is_digits_with(text.substr(0, text.size() - 1), "+-.,eE ");
}

bool is_grouped(std::string_view text) {
  return starts_like_thousands(text) && is_digits_with(without_sign(text), ".,' ’");
}

bool has_unit(std::string_view text) {
  return is_digits_with(text, "+-.,() %$€£") && !is_digits_with(text, "+-., ");
}

bool is_several_numbers(std::string_view text) {
  while (!text.empty()) {
    if (std::isnan(parse_cell(take_word(text)))) return false;
  }
  return true;
}

/// The place of the quote that closes the one at the start of `text`. A doubled quote does not.
std::size_t closing_quote(std::string_view text) {
  std::size_t at = text.find('"', 1);
  while (at != kNone && text.substr(at).starts_with("\"\"")) at = text.find('"', at + 2);
  return at;
}

}  // namespace

std::string_view without_comment(std::string_view line) {
  const std::size_t mark = line.find('#');
  if (mark == kNone || starts_with_error_value(line.substr(mark))) return line;
  const std::string_view before = trim(line.substr(0, mark));
  if (before.empty()) return line.find_first_of(",;\t") < mark ? line : before;
  // In a label, such as "run #2", the mark follows a word or stands in quotes.
  const bool follows_number = is_digit(before.back()) && is_blank(line[mark - 1]) &&
                              std::count(before.begin(), before.end(), '"') % 2 == 0;
  return follows_number ? before : line;
}

bool split_cells(std::string_view line, char separator, std::vector<Cell>& cells) {
  const auto separates = [separator](char c) {
    return separator == kBlanks ? is_blank(c) : c == separator;
  };
  cells.clear();
  while (!line.empty()) {
    while (!line.empty() && is_blank(line[0]) && (separator == kBlanks || line[0] != separator)) {
      line.remove_prefix(1);
    }
    const std::size_t close = line.starts_with('"') ? closing_quote(line) : 0;
    if (close == kNone) return false;
    const std::size_t end =
        std::find_if(line.begin() + close, line.end(), separates) - line.begin();
    const std::string_view text = trim(line.substr(0, end));
    const bool quoted = close > 0 && text.size() == close + 1;
    cells.push_back({quoted ? trim(text.substr(1, close - 1)) : text, quoted});
    line.remove_prefix(std::min(end + 1, line.size()));
  }
  // A lone "" is how pandas writes a missing number in a single column.
  if (cells.size() == 1 && cells[0].quoted) return true;
  while (!cells.empty() && cells.back().text.empty()) cells.pop_back();
  return true;
}

double parse_cell(std::string_view text) {
  const std::size_t comma = text.find(',');
  if (comma == kNone || comma + 1 == text.size()) return parse_number(text);
  std::string respelled(text);
  respelled[comma] = '.';
  return parse_number(respelled);
}

std::optional<bool> parse_boolean(std::string_view text) {
  if (!is_any_keyword(text, {"true", "false"})) return std::nullopt;
  return is_keyword(text, "true");
}

std::optional<std::complex<double>> parse_complex(std::string_view text) {
  if (text.starts_with('(') && text.ends_with(')')) text = trim(text.substr(1, text.size() - 2));
  if (text.size() < 2 || (to_lower(text.back()) != 'i' && to_lower(text.back()) != 'j')) {
    return std::nullopt;
  }
  text.remove_suffix(1);
  // The parts meet at the first sign that neither starts the number nor belongs to an exponent.
  std::size_t sign = text.find_first_of("+-", 1);
  if (sign != kNone && to_lower(text[sign - 1]) == 'e') sign = text.find_first_of("+-", sign + 1);
  std::complex<double> value(0, parse_cell(text));
  if (sign != kNone) {
    const std::string_view size = trim(text.substr(sign + 1));
    // Spreadsheets write 3+i.
    value = {parse_cell(trim(text.substr(0, sign))),
             (text[sign] == '-' ? -1 : 1) * (size.empty() ? 1 : parse_cell(size))};
  }
  if (!std::isfinite(value.real()) || !std::isfinite(value.imag())) return std::nullopt;
  return value;
}

std::string name_in(const Cell& cell) {
  std::string name;
  for (std::size_t k = 0; k < cell.text.size(); ++k) {
    name += cell.text[k];
    if (cell.quoted && cell.text[k] == '"') ++k;
  }
  return name;
}

CellKind kind_of(std::string_view text) {
  if (text.empty()) return CellKind::empty;
  if (std::isfinite(parse_cell(text)) || parse_boolean(text) || parse_complex(text)) {
    return CellKind::number;
  }
  const bool bad = is_missing(text) || is_complex(text) || is_grouped(text) || has_unit(text) ||
                   is_several_numbers(text);
  return bad ? CellKind::bad_number : CellKind::text;
}

std::string_view fault_of(std::string_view text) {
  if (is_missing(text)) return "marks a missing value (NaN); fill it in or remove the row";
  if (std::isinf(parse_cell(text))) return "is not a finite number";
  if (parse_complex(text)) return "is a complex number, where a real one is needed";
  if (is_complex(text)) return "is neither a real number nor a complex one such as 1+2j";
  if (is_grouped(text)) return "has thousands separators; save the numbers without them";
  if (has_unit(text)) return "is formatted as money or a percentage; save plain numbers";
  return "is not a number";
}

bool starts_like_thousands(std::string_view text) {
  text = without_sign(text);
  const std::size_t mark = text.find_first_not_of(kDigits);
  if (mark == 0 || mark > 3 || text[0] == '0') return false;
  const std::string_view group = text.substr(mark + (text.substr(mark).starts_with("’") ? 3 : 1));
  return std::min(group.find_first_not_of(kDigits), group.size()) == 3 &&
         group.find_first_of("eE") == kNone;
}

}  // namespace infimum::formats
