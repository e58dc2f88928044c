#include "formats/array/csv_columns.hpp"

#include <fmt/core.h>

namespace infimum::formats {
namespace {

bool is_same_in_any_case(std::string_view left, std::string_view right) {
  return std::ranges::equal(left, right, {}, to_lower, to_lower);
}

}  // namespace

ColumnChoice::ColumnChoice(const ArraySource& source)
    : source_(source), names_(source.options.dropped_columns) {
  for (const std::string& name : {source.options.response_column, source.member}) {
    if (!name.empty()) names_.push_back(name);
  }
}

bool ColumnChoice::is_named_in(std::span<const Cell> cells) const {
  return has_names() && std::ranges::any_of(cells, [this](const Cell& cell) {
           const std::string own = name_in(cell);
           return std::ranges::any_of(
               names_, [&](const std::string& name) { return is_same_in_any_case(name, own); });
         });
}

std::vector<std::size_t> ColumnChoice::find(const std::string& name,
                                            std::span<const std::string> header) const {
  std::vector<std::size_t> exact;
  std::vector<std::size_t> loose;
  for (std::size_t k = 0; k < header.size(); ++k) {
    if (is_same_in_any_case(header[k], name)) (header[k] == name ? exact : loose).push_back(k);
  }
  if (header.empty()) {
    source_.fail(
        fmt::format("there is no header with a name for each column, to find {} in", quote(name)));
  }
  if (exact.empty() && loose.empty()) {
    source_.fail(fmt::format("the header has no column {}, only {}", quote(name), list_of(header)));
  }
  return exact.empty() ? loose : exact;
}

std::size_t ColumnChoice::find_one(const std::string& name,
                                   std::span<const std::string> header) const {
  const std::vector<std::size_t> found = find(name, header);
  if (found.size() > 1) {
    source_.fail(fmt::format("columns {} and {} are both named {}", found[0] + 1, found[1] + 1,
                             quote(name)));
  }
  return found[0];
}

CsvColumns ColumnChoice::choose(std::span<const std::string> header, std::size_t width,
                                bool has_labels) const {
  CsvColumns columns;
  std::vector<bool> is_used(width, source_.member.empty());
  if (has_labels) is_used[0] = false;
  if (!source_.member.empty()) is_used[find_one(source_.member, header)] = true;
  if (const std::string& name = source_.options.response_column; !name.empty()) {
    columns.response = find_one(name, header);
    is_used[columns.response] = true;
  }
  for (const std::string& name : source_.options.dropped_columns) {
    for (const std::size_t column : find(name, header)) {
      if (column == columns.response)
        source_.fail(quote(name) + " is both the response and dropped");
      is_used[column] = false;
    }
  }
  for (std::size_t k = 0; k < width; ++k) {
    if (is_used[k]) columns.used.push_back(k);
  }
  if (columns.used.size() == (columns.response == kNone ? 0 : 1)) {
    source_.fail("no column is left for the matrix");
  }
  return columns;
}

}  // namespace infimum::formats
