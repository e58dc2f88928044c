// Lists of names and values, as other solvers save solutions and as spreadsheets export them.
#include <fmt/core.h>

#include <istream>

#include "formats/io/text_stream.hpp"
#include "formats/lp/solution_format.hpp"
#include "infimum/lp_files.hpp"

namespace infimum {
namespace formats {
namespace {

constexpr std::size_t kLongestStartLine = 1 << 20;
constexpr std::string_view kSeparators = " \t,;";

std::string_view unquoted(std::string_view text) {
  text = trim(text);
  const bool is_quoted = text.size() >= 2 && text.front() == '"' && text.back() == '"';
  return is_quoted ? text.substr(1, text.size() - 2) : text;
}

/// A name may hold any separator, so the split is the one that leaves a known name, if any does.
std::pair<std::string_view, std::string_view> split_pair(std::string_view line,
                                                         const NameTable& names) {
  constexpr int kMostSplits = 64;
  std::size_t chosen = line.find_first_of(kSeparators);
  int splits = 0;
  for (std::size_t at = chosen; at != kNone && ++splits <= kMostSplits;
       at = line.find_first_of(kSeparators, at + 1)) {
    const std::string_view name = unquoted(line.substr(0, at));
    if (!name.empty() && names.find(name) != kNotFound) chosen = at;
  }
  if (chosen == kNone) return {line, {}};
  std::string_view rest = line.substr(chosen);
  rest.remove_prefix(std::min(rest.find_first_not_of(kSeparators), rest.size()));
  rest = rest.substr(0, rest.find_last_not_of(kSeparators) + 1);
  // More cells may follow the value, but a digit after a comma could be a decimal.
  std::string_view value = take_word(rest);
  const std::size_t end = value.find_first_of(",;");
  if (end != kNone && (value[end] == ';' || end + 1 == value.size() || !is_digit(value[end + 1])))
    value = value.substr(0, end);
  return {unquoted(line.substr(0, chosen)), unquoted(value)};
}

/// A title or a header does not end in a cell with a number, as an entry with a wrong name would.
bool is_heading(std::string_view line) {
  const std::size_t last = line.find_last_of("\t,;");
  const std::string_view cell = last == kNone ? "" : unquoted(line.substr(last + 1));
  return cell.empty() || std::isnan(parse_number(cell));
}

std::vector<double> read_pairs(TextStream& text, const NameTable& names) {
  std::vector<double> values(names.size(), std::nan(""));
  bool has_value = false;
  std::string line;
  while (text.sgetc() != EOF) {
    line.clear();
    for (int c = text.sbumpc(); c != EOF && c != '\n' && c != '\r'; c = text.sbumpc()) {
      if (line.size() == kLongestStartLine)
        throw InputError(text.name(), text.line(), "the line is too long");
      line += static_cast<char>(c);
    }
    line.erase(0, line.find_first_not_of(kSeparators));
    if (trim(line).empty()) continue;
    const auto [name, number] = split_pair(trim(line), names);
    const Index col = name.empty() ? kNotFound : names.find(name);
    const double value = number.empty() ? std::nan("") : parse_number(number);
    const bool is_text = name.starts_with('#') || is_keyword(name, "=obj=") ||
                         (!has_value && std::isnan(value) && is_heading(trim(line)));
    if (col == kNotFound && is_text) continue;
    if (col == kNotFound)
      throw SolutionMismatch(text.name(), text.line(), "the model has no column " + quote(name));
    if (!std::isfinite(value))
      throw InputError(
          text.name(), text.line(),
          fmt::format("the value of {} must be a number, not {}", quote(name), quote(number)));
    if (!std::isnan(std::exchange(values[col], value)))
      throw InputError(text.name(), text.line(), quote(name) + " appears twice");
    has_value = true;
  }
  if (!has_value) throw InputError(text.name(), 0, "no line has a column's name and its value");
  return values;
}

}  // namespace
}  // namespace formats

std::vector<double> read_start(const std::filesystem::path& path, const LinearProgram& lp) {
  validate(lp);
  formats::TextStream text(path);
  std::istream stream(&text);
  stream.exceptions(std::ios::badbit);
  if ((stream >> std::ws).peek() == '{') return formats::read_partial_point(text, lp);
  return formats::read_pairs(
      text, formats::NameTable(formats::solution_keys(lp.col_names, lp.cols(), "C")));
}

}  // namespace infimum
