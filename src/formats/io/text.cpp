#include "formats/io/text.hpp"

#include <fast_float/fast_float.h>

#include <array>
#include <charconv>
#include <limits>
#include <utility>

namespace infimum::formats {
namespace {

constexpr double kNotANumber = std::numeric_limits<double>::quiet_NaN();

double parse_plain_number(std::string_view text) {
  double value = kNotANumber;
  const char* end = text.data() + text.size();
  return fast_float::from_chars(text.data(), end, value).ptr == end ? value : kNotANumber;
}

bool is_continuation(char c) {
  return (static_cast<unsigned char>(c) & 0xC0U) == 0x80;
}

/// The length of the well-formed UTF-8 character at the start of `text`, or 0.
std::size_t character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return 1;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  char32_t code = lead & (0x7FU >> length);
  for (std::size_t k = 1; k < length; ++k) {
    if (!is_continuation(text[k])) return 0;
    code = code << 6U | (static_cast<unsigned char>(text[k]) & 0x3FU);
  }
  const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  const bool surrogate = code >= 0xD800 && code < 0xE000;
  return overlong || surrogate || code > 0x10FFFF ? 0 : length;
}

}  // namespace

std::optional<Sense> parse_sense(std::string_view word) {
  if (is_any_keyword(word, {"min", "minimize", "minimise", "minimum"})) return Sense::minimize;
  if (is_any_keyword(word, {"max", "maximize", "maximise", "maximum"})) return Sense::maximize;
  return std::nullopt;
}

double parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  if (text.empty()) return kNotANumber;
  const double value = parse_plain_number(text);
  if (!std::isnan(value)) return value;
  const std::size_t exponent = text.find_first_of("dD");
  if (exponent == std::string_view::npos) return kNotANumber;
  std::string respelled(text);
  respelled[exponent] = 'e';
  return parse_plain_number(respelled);
}

std::string format_number(double value) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr};
}

bool is_ascii(std::string_view text) {
  unsigned char bits = 0;
  for (const char c : text) bits |= static_cast<unsigned char>(c);
  return bits < 0x80;
}

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    if (length == 0) return false;
    text.remove_prefix(length);
  }
  return true;
}

void append_utf8(std::string& text, char32_t code) {
  constexpr std::array<unsigned, 4> kLead{0x00, 0xC0, 0xE0, 0xF0};
  unsigned tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(kLead[tail] | code >> (6 * tail));
  while (tail-- > 0) text += static_cast<char>(0x80U | (code >> (6 * tail) & 0x3FU));
}

std::string to_utf8(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    result += text.substr(0, length);
    if (length == 0) append_utf8(result, static_cast<unsigned char>(text.front()));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

std::string to_plain_text(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, char>, 4> kTwins{
      {{"\u00A0", ' '}, {"\u202F", ' '}, {"\uFEFF", ' '}, {"\u2212", '-'}}};
  const std::string decoded = to_utf8(text);
  std::string result;
  for (std::string_view rest = decoded; !rest.empty();) {
    const auto* twin = std::find_if(kTwins.begin(), kTwins.end(),
                                    [rest](const auto& t) { return rest.starts_with(t.first); });
    result += twin == kTwins.end() ? rest.front() : twin->second;
    rest.remove_prefix(twin == kTwins.end() ? 1 : twin->first.size());
  }
  return result;
}

std::string quote(std::string_view text) {
  constexpr std::size_t kLongest = 80;
  std::size_t size = std::min(text.size(), kLongest);
  while (size > 0 && size < text.size() && is_continuation(text[size])) --size;
  std::string shown = to_utf8(text.substr(0, size));
  std::replace_if(shown.begin(), shown.end(), is_blank, ' ');
  return "'" + shown + (size < text.size() ? "...'" : "'");
}

}  // namespace infimum::formats
