#include "formats/lp/lp_ambiguities.hpp"

#include <fmt/core.h>

#include <array>
#include <functional>

#include "formats/io/text.hpp"

namespace infimum::formats {
namespace {

/// Of each kind. Modelling languages leave unused columns by the thousand.
constexpr std::size_t kColumnsNamed = 5;

/// "abs(x)" or "a(x+y)" for a column x, unlike "exp(north)" or "flow(north-south)".
bool applies_to_column(std::string_view name, const NameTable& columns) {
  const std::size_t open = name.find('(');
  if (open == kNone) return false;
  const auto ends_operand = [](char c) {
    return c == ')' || c == ',' || c == '+' || c == '-' || c == '*' || c == '/' || c == '^';
  };
  const auto* end = std::find_if(name.begin() + open, name.end(), ends_operand);
  const bool has_operator = end != name.end() && *end != ')' && *end != ',';
  const bool is_function = is_any_keyword(
      name.substr(0, open),
      {"abs", "sqrt", "exp", "log", "ln", "sin", "cos", "tan", "min", "max", "sum", "pow"});
  return (has_operator || is_function) &&
         columns.find(std::string_view(name.begin() + open + 1, end)) != kNotFound;
}

bool has_typeset_operator(std::string_view name) {
  constexpr std::array<std::string_view, 12> kOperators{"×", "÷", "·", "⋅", "∗", "²",
                                                        "³", "–", "—", "≤", "≥", "√"};
  return !is_ascii(name) && std::ranges::any_of(kOperators, [name](std::string_view sign) {
    return name.find(sign) != kNone;
  });
}

/// Why a name may have been meant as arithmetic; empty if there is no sign of that.
std::string_view doubt_about(std::string_view name, const NameTable& columns) {
  int depth = 0;
  bool divides = false;
  for (const char c : name) {
    if (c == '(' || c == '[' || c == '{') ++depth;
    if ((c == ')' || c == ']' || c == '}') && --depth < 0) break;
    divides = divides || (c == '/' && depth == 0);
  }
  if (depth != 0 || name.front() == '(' || name.front() == '{') {
    return "brackets do not group terms, so multiply them out";
  }
  if (divides) return "'/' does not divide, so write the coefficient as a decimal";
  if (name.back() == ';' || name.back() == ',') return "punctuation is part of a name";
  const bool is_absolute = name.front() == '|' || name.back() == '|';
  if (is_absolute || has_typeset_operator(name) || applies_to_column(name, columns)) {
    return "nothing in a name is evaluated";
  }
  return {};
}

std::string case_hint(Index col, const NameTable& columns) {
  const auto is_alike = [](char a, char b) { return to_lower(a) == to_lower(b); };
  for (Index j = 0; j < columns.size(); ++j) {
    if (j != col && std::ranges::equal(columns[j], columns[col], is_alike)) {
      return "; it differs only in case from " + quote(columns[j]);
    }
  }
  return {};
}

}  // namespace

void LpAmbiguities::warn(const NameTable& columns, LineReader& lines) const {
  std::vector<Index> odd_names;
  std::vector<Index> strays;
  for (Index j = 0; j < columns.size(); ++j) {
    if (!doubt_about(columns[j], columns).empty()) {
      odd_names.push_back(j);
    } else if (!has_term_[j]) {
      strays.push_back(j);
    }
  }
  const auto warn_of = [&](const std::vector<Index>& cols,
                           const std::function<std::string(Index)>& describe) {
    for (std::size_t k = 0; k < std::min(cols.size(), kColumnsNamed); ++k) {
      std::string text = quote(columns[cols[k]]) + describe(cols[k]);
      if (k + 1 == kColumnsNamed && cols.size() > kColumnsNamed) {
        text += fmt::format(" (and {} more like it)", cols.size() - kColumnsNamed);
      }
      lines.warn_at(first_lines_[cols[k]], text);
    }
  };
  warn_of(odd_names, [&](Index col) {
    return fmt::format(" is read as the name of a column: {}", doubt_about(columns[col], columns));
  });
  warn_of(strays, [&](Index col) {
    return " is a column that is in no row and not in the objective" + case_hint(col, columns);
  });
}

}  // namespace infimum::formats
