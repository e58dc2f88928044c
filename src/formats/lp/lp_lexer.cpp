#include "formats/lp/lp_lexer.hpp"

#include <array>

#include "formats/io/text.hpp"

namespace infimum::formats {
namespace {

constexpr auto kNpos = std::string_view::npos;

constexpr std::array<bool, 256> kEndsName = [] {
  std::array<bool, 256> table{};
  for (std::size_t c = 0; c <= ' '; ++c) table[c] = true;
  for (const char c : std::string_view("+-*^<>=:")) table[static_cast<unsigned char>(c)] = true;
  return table;
}();

bool ends_name(char c) {
  return kEndsName[static_cast<unsigned char>(c)];
}

std::size_t name_length(std::string_view text) {
  std::size_t size = 0;
  for (; size < text.size() && !ends_name(text[size]); ++size) {
    if (text[size] == '[' || text[size] == '(') size = subscript_end(text, size);
  }
  return size;
}

std::size_t skip_digits(std::string_view text, std::size_t at) {
  while (at < text.size() && is_digit(text[at])) ++at;
  return at;
}

/// In "2d+3x" and "1.5d1" the d is a column, so a D exponent needs the look of 1.5D+3 or 2D+03.
std::size_t number_length(std::string_view text) {
  std::size_t size = skip_digits(text, 0);
  const bool has_point = size < text.size() && text[size] == '.';
  if (has_point) size = skip_digits(text, size + 1);
  if (size + 1 >= text.size()) return size;
  const char letter = to_lower(text[size]);
  const bool has_sign = text[size + 1] == '+' || text[size + 1] == '-';
  const std::size_t first_digit = size + (has_sign ? 2 : 1);
  const std::size_t end = skip_digits(text, first_digit);
  if (end == first_digit) return size;
  const bool is_fortran = letter == 'd' && has_sign && (has_point || text[first_digit] == '0');
  return letter == 'e' || is_fortran ? end : size;
}

LpSection two_word_section(std::string_view first, std::string_view second) {
  const auto is = [&](std::string_view a, std::string_view b) {
    return is_keyword(first, a) && is_keyword(second, b);
  };
  if (is("subject", "to") || is("such", "that")) return LpSection::constraints;
  if (is("lazy", "constraints")) return LpSection::lazy_constraints;
  if (is("user", "cuts")) return LpSection::user_cuts;
  if (is("semi", "continuous")) return LpSection::semis;
  if (is("general", "constraints") || is("general", "constraint") || is("general", "constrs") ||
      (parse_sense(first) && is_keyword(second, "multi-objectives"))) {
    return LpSection::refused;
  }
  return LpSection::none;
}

/// Removes a word that ends at a blank or a colon.
std::string_view take_heading_word(std::string_view& text) {
  constexpr std::size_t kLongerThanAnyKeyword = 20;
  text = trim_left(text);
  std::size_t size = 0;
  while (size < std::min(text.size(), kLongerThanAnyKeyword) && !is_blank(text[size]) &&
         text[size] != ':') {
    ++size;
  }
  const std::string_view word = text.substr(0, size);
  text.remove_prefix(size);
  return word;
}

}  // namespace

LpSection lp_section_of(std::string_view word) {
  if (parse_sense(word)) return LpSection::objective;
  if (is_any_keyword(word, {"st", "s.t.", "st.", "s.t", "subjectto"}))
    return LpSection::constraints;
  if (is_any_keyword(word, {"bounds", "bound"})) return LpSection::bounds;
  if (is_any_keyword(word, {"general", "generals", "gen", "integer", "integers"})) {
    return LpSection::generals;
  }
  if (is_any_keyword(word, {"binary", "binaries", "bin"})) return LpSection::binaries;
  if (is_any_keyword(word, {"semi-continuous", "semi", "semis"})) return LpSection::semis;
  if (is_keyword(word, "semi-integer")) return LpSection::semi_integers;
  if (is_keyword(word, "sos")) return LpSection::sets;
  if (is_any_keyword(word, {"pwl", "pwlobj", "gencons"})) return LpSection::refused;
  return is_keyword(word, "end") ? LpSection::end : LpSection::none;
}

bool LpLexer::skip_to_token() {
  token_.starts_line = false;
  for (rest_ = trim_left(rest_); rest_.empty(); rest_ = trim_left(rest_)) {
    if (!lines_.next()) return false;
    rest_ = comments_.strip(lines_.line(), lines_.number());
    for (const NameTable* table : tables_) table->prefetch(lines_);
    words_ = rest_.data() == lines_.line().data() ? lines_.words() : std::span<const Word>();
    token_.starts_line = true;
  }
  return true;
}

void LpLexer::take(LpToken::Kind kind, std::size_t size) {
  token_.kind = kind;
  token_.text = rest_.substr(0, size);
  rest_.remove_prefix(size);
}

const Word* LpLexer::word_ahead() {
  while (!words_.empty() && words_.front().text().end() <= rest_.data()) words_ = words_.subspan(1);
  return words_.empty() ? nullptr : words_.data();
}

bool LpLexer::take_scanned_number(const Word& word) {
  const bool has_sign = word.data[0] == '+' || word.data[0] == '-';
  const std::size_t size = word.size - (has_sign ? 1 : 0);
  if (word.hash != 0 || word.text().end() != rest_.data() + size ||
      trim_left(rest_.substr(size)).starts_with(':'))
    return false;
  token_.value = std::abs(word.number);
  take(LpToken::number, size);
  return true;
}

/// A keyword may also name a row or column; what follows it on the line tells which.
bool LpLexer::scan_section() {
  std::string_view after = rest_;
  const std::string_view first = take_heading_word(after);
  if (first.empty() || is_digit(first.back())) return false;  // Most names end so, and no keyword.
  std::string_view after_second = after;
  const std::string_view second = take_heading_word(after_second);
  LpSection section = two_word_section(first, second);
  const bool has_two_words = section != LpSection::none;
  if (has_two_words) {
    after = after_second;
  } else {
    section = lp_section_of(first);
  }
  if (section == LpSection::none) return false;
  const std::size_t size = rest_.size() - after.size();
  after = trim_left(after);
  const bool is_due = section_ == LpSection::none ||
                      (section_ == LpSection::objective && section == LpSection::constraints);
  if (!is_due && !has_two_words) {
    const bool goes_on = !after.empty();
    const bool opens_bound = section == LpSection::bounds && section_ != LpSection::bounds &&
                             after.starts_with('-') && after.size() > 1 && !is_blank(after[1]);
    if (section == LpSection::objective || is_keyword(second, "free")) return false;
    if (goes_on && section == LpSection::end) return false;
    if (goes_on && ends_name(after.front()) && !opens_bound) return false;
  }
  take(LpToken::section, size);
  rest_ = after.substr(after.starts_with(':') ? 1 : 0);
  token_.opens = section_ = section;
  if (section == LpSection::lazy_constraints || section == LpSection::user_cuts) skip_lazy_level();
  return true;
}

/// A number after the heading is a coefficient only if its row goes on in the same line.
void LpLexer::skip_lazy_level() {
  std::string_view after = rest_;
  const std::string_view word = take_word(after);
  after = trim_left(after);
  const bool is_alone =
      after.empty() ||
      (after.front() != ':' && trim_left(after.substr(name_length(after))).starts_with(':'));
  if (!is_alone || std::isnan(parse_number(word))) return;
  if (!is_lazy_level(word)) lines_.fail("the level must be 1, 2 or 3, not " + quote(word));
  rest_ = after;
}

bool LpLexer::scan_symbol() {
  const char next = rest_.size() > 1 ? rest_[1] : ' ';
  switch (rest_.front()) {
    case '+':
      take(LpToken::plus, 1);
      return true;
    case '-':
      take(next == '>' ? LpToken::implies : LpToken::minus, next == '>' ? 2 : 1);
      return true;
    case '*':
      take(LpToken::times, 1);
      return true;
    case '<':
      if (rest_.starts_with("<->")) lines_.fail("two-way indicators (<->) are not supported");
      take(LpToken::less, next == '=' ? 2 : 1);
      return true;
    case '>':
      take(LpToken::greater, next == '=' ? 2 : 1);
      return true;
    case '=':
      take(next == '<'   ? LpToken::less
           : next == '>' ? LpToken::greater
                         : LpToken::equal,
           next == '<' || next == '>' || next == '=' ? 2 : 1);
      return true;
    case '[':
    case '^':
      lines_.fail("quadratic terms are not supported");
    case ':':
      lines_.fail("a colon must follow the name of a row");
    default:
      return false;
  }
}

void LpLexer::scan_number() {
  const std::size_t size = number_length(rest_);
  const std::string_view word = rest_.substr(0, size + name_length(rest_.substr(size)));
  if (trim_left(rest_.substr(word.size())).starts_with(':')) return scan_name();
  const bool has_tail = word.size() > size;
  // A column may follow its coefficient without a space, but not a right-hand side or a bound.
  const bool tail_is_junk = has_tail && (std::string_view(".,;/'_%").find(word[size]) != kNpos ||
                                         section_ == LpSection::bounds || token_.is_relation());
  token_.value = parse_number(tail_is_junk ? word : word.substr(0, size));
  if (std::isnan(token_.value)) lines_.fail(quote(word) + " is not a number");
  take(LpToken::number, tail_is_junk ? word.size() : size);
}

void LpLexer::scan_name() {
  take(LpToken::name, name_length(rest_));
  rest_ = trim_left(rest_);
  if (rest_.starts_with(':')) {
    const bool is_double = rest_.starts_with("::");
    token_.kind = is_double ? LpToken::set_type : LpToken::label;
    rest_.remove_prefix(is_double ? 2 : 1);
  } else if (is_any_keyword(token_.text, {"inf", "infinity"})) {
    token_.kind = LpToken::number;
    token_.value = kInfinity;
  } else if (is_keyword(token_.text, "nan")) {
    lines_.fail(quote(token_.text) + " is not a number");
  }
}

void LpLexer::advance() {
  const bool found = skip_to_token();
  token_.line = lines_.number();
  if (!found) {
    comments_.require_closed(lines_);
    return take(LpToken::end_of_file, 0);
  }
  if (scan_symbol()) return;
  const Word* word = word_ahead();
  if (is_digit(rest_.front()) || rest_.front() == '.') {
    token_.hash = 0;
    if (word == nullptr || !take_scanned_number(*word)) scan_number();
    return;
  }
  const bool awaits_operand = token_.is_sign() || token_.is_relation();
  if (!token_.starts_line || awaits_operand || !scan_section()) scan_name();
  const bool is_whole_word =
      word != nullptr && word->data == token_.text.data() &&
      (word->size == token_.text.size() ||
       (word->size == token_.text.size() + 1 && word->text().ends_with(':')));
  token_.hash = is_whole_word ? word->hash : 0;
}

}  // namespace infimum::formats
