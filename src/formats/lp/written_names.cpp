#include "formats/lp/written_names.hpp"

#include <fmt/core.h>

#include "formats/io/text.hpp"
#include "formats/lp/mps_fields.hpp"
#include "formats/lp/name_table.hpp"

namespace infimum::formats {
namespace {

std::vector<std::string> names_under(NameRule rule, std::vector<std::string> names, Index count,
                                     std::string_view prefix) {
  names.resize(count);
  for (std::string& name : names) {
    if (!name.empty() && !rule(name)) name.clear();
  }
  return distinct_names(std::move(names), prefix);
}

void warn_of_renaming(const std::vector<std::string>& given,
                      const std::vector<std::string>& written, std::string_view what,
                      FileMonitor& monitor) {
  std::size_t count = 0;
  std::size_t first = 0;
  for (std::size_t k = 0; k < given.size(); ++k) {
    if (!given[k].empty() && given[k] != written[k] && count++ == 0) first = k;
  }
  if (count == 0) return;
  monitor.warn(0, fmt::format("renamed {} {}{} whose name is repeated or does not fit the format, "
                              "such as {} to {}",
                              count, what, count == 1 ? "" : "s", quote(given[first]),
                              quote(written[first])));
}

/// A leading '$' or '*' starts a comment for some readers.
bool is_mps_name(std::string_view name) {
  return is_plain_name(name) && name.front() != '$' && name.front() != '*' &&
         !is_any_keyword(name, {"'marker'", "\"marker\""});
}

}  // namespace

WrittenNames::WrittenNames(const LinearProgram& lp, NameRule rule)
    : cols(names_under(rule, lp.col_names, lp.cols(), "C")),
      rows(names_under(rule, lp.row_names, lp.rows(), "R")) {}

std::string WrittenNames::objective(const LinearProgram& lp, NameRule rule) const {
  const bool fits = !lp.objective_name.empty() && rule(lp.objective_name);
  return unused_name(fits ? lp.objective_name : "obj", "obj", rows);
}

std::string unused_name(std::string name, std::string_view stem,
                        const std::vector<std::string>& taken) {
  if (std::find(taken.begin(), taken.end(), name) == taken.end()) return name;
  const NameTable table(taken);
  for (int number = 1; table.find(name) != kNotFound; ++number) {
    name = fmt::format("{}{}", stem, number);
  }
  return name;
}

void WrittenNames::warn_of_changes(const LinearProgram& lp, FileMonitor& monitor) const {
  warn_of_renaming(lp.col_names, cols, "column", monitor);
  warn_of_renaming(lp.row_names, rows, "row", monitor);
}

bool is_plain_name(std::string_view name) {
  return name.size() <= kMaxNameBytes && trim(name).size() == name.size() &&
         std::none_of(name.begin(), name.end(), [](char c) { return is_blank(c) && c != ' '; }) &&
         (is_ascii(name) || to_plain_text(name) == name);
}

bool fits_free_mps(std::string_view name) {
  return is_mps_name(name) && name.find(' ') == std::string_view::npos;
}

bool fits_fixed_mps(std::string_view name) {
  // After a space, a dollar or a star would look like the start of a comment.
  const std::size_t space = name.find(' ');
  return name.size() <= kFixedNameWidth && is_mps_name(name) && is_ascii(name) &&
         (space == std::string_view::npos || name.find_first_of("$*") == std::string_view::npos);
}

std::string written_title(const LinearProgram& lp) {
  std::string title = to_plain_text(lp.name);
  std::replace_if(title.begin(), title.end(), is_blank, ' ');
  return std::string(trim(title));
}

}  // namespace infimum::formats
