#include <algorithm>
#include <deque>
#include <optional>

#include "formats/io/text.hpp"
#include "formats/lp/lp_comments.hpp"
#include "formats/lp/model_formats.hpp"
#include "formats/lp/mps_fields.hpp"
#include "formats/lp/mps_sections.hpp"

namespace infimum::formats {
namespace {

using Lines = std::deque<NumberedLine>;

/// Enough for a title of several lines, NAME, OBJSENSE, OBJNAME and ROWS.
constexpr std::size_t kLinesToInspect = 16;

std::string_view first_word(const NumberedLine& line) {
  std::string_view text = line.text;
  const std::string_view word = take_word(text);
  return word.substr(0, std::min(word.find_first_of(":\\"), word.find("/*")));
}

bool is_one_word(const NumberedLine& line) {
  return free_fields(line.text).count == 1;
}

bool opens_mps(const NumberedLine& line) {
  return is_any_keyword(first_word(line), {"name", "objsense", "objsens", "objsence", "objname"}) ||
         is_keyword(trim(line.text), "rows");
}

bool opens_lp(const NumberedLine& line) {
  return parse_sense(first_word(line)).has_value();
}

bool has_rows_section(const Lines& lines) {
  const auto opens_rows = [](const NumberedLine& header, const NumberedLine& next) {
    return is_keyword(trim(header.text), "rows") &&
           is_any_keyword(first_word(next), {"n", "l", "g", "e", "columns"});
  };
  return std::adjacent_find(lines.begin(), lines.end(), opens_rows) != lines.end();
}

/// A title may begin with "Maximum" too, so a sense that stands alone just below it wins.
Lines::iterator find_lp_start(Lines& lines) {
  const auto start = std::find_if(lines.begin(), lines.end(), opens_lp);
  if (start == lines.end() || start + 1 == lines.end() || is_one_word(*start)) return start;
  return opens_lp(start[1]) && is_one_word(start[1]) ? start + 1 : start;
}

/// The first lines that are not blank, from the first that is no comment. A comment that records
/// the sense goes to `sense_comment`.
Lines read_head(LineReader& lines, std::optional<NumberedLine>& sense_comment) {
  Lines head;
  LpComments comments;
  while (head.size() < kLinesToInspect && lines.next()) {
    NumberedLine line{lines.number(), std::string(lines.line())};
    const std::string_view text = trim(lines.line());
    if (commented_sense(text)) sense_comment = line;
    const bool opens_comment =
        text.starts_with('\\') || text.starts_with("/*") || text.starts_with("//");
    if (head.empty() && (opens_comment || comments.open_since() > 0)) {
      line.text = trim(comments.strip(text, line.number));
      if (line.text.empty()) continue;
      if (comments.open_since() > 0) line.text += " /*";
    } else if (text.empty() || (head.empty() && text.starts_with('*'))) {
      continue;  // Further down, a line that begins with '*' may be data.
    }
    head.push_back(std::move(line));
  }
  if (head.empty()) comments.require_closed(lines);
  return head;
}

}  // namespace

ModelFormat find_model(LineReader& lines, ModelFormat format) {
  std::optional<NumberedLine> sense_comment;
  Lines head = read_head(lines, sense_comment);
  if (head.empty()) lines.fail("the file holds no model: it is empty or all comments");

  const auto mps_start = std::find_if(head.begin(), head.end(), opens_mps);
  const auto lp_start = find_lp_start(head);
  if (format == ModelFormat::automatic) {
    const bool is_lp = lp_start < mps_start && !has_rows_section(head);
    format = is_lp ? ModelFormat::cplex_lp : ModelFormat::free_mps;
  }
  const auto start = format == ModelFormat::cplex_lp ? lp_start : mps_start;
  if (start == head.end()) {
    lines.fail_at(head.front().number,
                  "expected an MPS file (NAME or ROWS) or an LP file (Minimize or Maximize), but "
                  "found " +
                      quote(trim(head.front().text)));
  }
  if (start != head.begin()) {
    lines.warn_at(head.front().number, "the text above the model is taken as a title and ignored");
  }
  head.erase(head.begin(), start);
  if (format != ModelFormat::cplex_lp && sense_comment &&
      sense_comment->number < head.front().number) {
    head.push_front(*sense_comment);
  }
  lines.replay(std::move(head));
  return format;
}

}  // namespace infimum::formats
