#include "formats/lp/lp_comments.hpp"

#include "formats/io/text.hpp"

namespace infimum::formats {
namespace {

std::size_t find_comment(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); at = subscript_end(text, at) + 1) {
    const std::string_view rest = text.substr(at);
    const bool starts_word = at == 0 || is_blank(text[at - 1]);
    if (rest.starts_with('\\') || rest.starts_with("/*") || (starts_word && rest.starts_with("//")))
      return at;
  }
  return text.size();
}

}  // namespace

std::size_t subscript_end(std::string_view text, std::size_t at) {
  constexpr std::size_t kLongestSubscript = 255;
  if (text[at] != '[' && text[at] != '(') return at;
  const char closer = text[at] == '[' ? ']' : ')';
  const std::size_t limit = std::min(text.size(), at + kLongestSubscript);
  std::size_t close = at + 1;
  while (close < limit && text[close] != closer && text[close] != text[at] &&
         !is_blank(text[close])) {
    ++close;
  }
  return close < limit && text[close] == closer ? close : at;
}

std::string_view LpComments::strip(std::string_view line, std::int64_t number) {
  if (open_since_ == 0 && line.find('\\') == kNone && line.find('/') == kNone) return line;
  kept_.clear();
  while (true) {
    if (open_since_ == 0) {
      const std::size_t start = find_comment(line);
      kept_.append(line.substr(0, start)) += ' ';
      line.remove_prefix(start);
      if (line.size() < 2 || line[1] != '*') return kept_;
      if (line[0] == '/') open_since_ = number;
      line.remove_prefix(2);
    }
    const std::size_t close = line.find(open_since_ == 0 ? "*\\" : "*/");
    if (close == kNone) return kept_;
    open_since_ = 0;
    line.remove_prefix(close + 2);
  }
}

}  // namespace infimum::formats
