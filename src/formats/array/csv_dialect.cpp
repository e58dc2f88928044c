#include "formats/array/csv_dialect.hpp"

#include <map>
#include <optional>

#include "formats/array/csv_cells.hpp"
#include "formats/io/text.hpp"

namespace infimum::formats {
namespace {

/// The look-ahead ends after this many rows of numbers, or bytes once it has three such rows.
constexpr int kSampleRows = 50;
constexpr std::size_t kSampleBytes = std::size_t{1} << 20U;
/// Text that shows no number in this many lines is not looked at further.
constexpr std::size_t kSampleLines = 10'000;

/// In order of precedence: a comma between semicolons or tabs is a decimal comma.
constexpr std::string_view kSeparators = ";\t, ";

std::optional<char> declared_separator(std::string_view line) {
  if (line.starts_with('"')) line.remove_prefix(1);
  if (line.size() < 5 || !is_keyword(line.substr(0, 4), "sep=")) return std::nullopt;
  return line[4];
}

/// The first of `separators` that splits a number off `line`. A lone number fits any, and gets
/// the comma.
std::optional<CsvDialect> dialect_of(std::string_view line, std::string_view separators) {
  const auto is_number = [](const Cell& cell) { return kind_of(cell.text) == CellKind::number; };
  const auto is_value = [](const Cell& cell) {
    return kind_of(cell.text) == CellKind::number || kind_of(cell.text) == CellKind::bad_number;
  };
  std::vector<Cell> cells;
  for (const char separator : separators) {
    const bool is_open = separators.size() > 1;
    if (is_open && separator != kBlanks && line.find(separator) == std::string_view::npos) continue;
    if (is_open && separator == '\t' && line.find(",\t") != std::string_view::npos) continue;
    if (!split_cells(line, separator, cells)) continue;
    // Tabs may be stray blanks, so it takes two cells and a good number to show that they separate.
    if (is_open && separator == '\t' && (cells.size() < 2 || cells[0].text.empty())) continue;
    if (std::none_of(cells.begin(), cells.end(), separator == '\t' ? +is_number : +is_value)) {
      continue;
    }
    return CsvDialect{.separator = cells.size() == 1 && separator == kBlanks ? ',' : separator,
                      .width = cells.size(),
                      .starts_with_text = kind_of(cells[0].text) == CellKind::text};
  }
  return std::nullopt;
}

}  // namespace

CsvDialect find_dialect(LineReader& lines) {
  const std::optional<char> declared = declared_separator(lines.line());
  const std::string separators = declared ? std::string(1, *declared) : std::string(kSeparators);
  std::deque<NumberedLine> sample;
  std::map<char, int> votes;
  CsvDialect best;
  int rows = 0;
  std::size_t bytes = 0;
  for (bool more = !declared || lines.next(); more; more = lines.next()) {
    sample.push_back({lines.number(), std::string(lines.line())});
    bytes += lines.line().size();
    if (const auto found = dialect_of(without_comment(lines.line()), separators)) {
      ++rows;
      const int count = ++votes[found->separator];
      if (count >= votes[best.separator]) best = *found;
    }
    if (rows == kSampleRows || (rows >= 3 && bytes > kSampleBytes) ||
        sample.size() == kSampleLines) {
      break;
    }
  }
  lines.replay(std::move(sample));
  best.separator = declared.value_or(best.separator);
  best.is_declared = declared.has_value();
  return best;
}

}  // namespace infimum::formats
