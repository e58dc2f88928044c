// libsvm or SVMlight: each line is a row, as LABEL [qid:N] INDEX:VALUE ... [# comment].
#include <fmt/core.h>

#include "formats/array/matrix_formats.hpp"
#include "formats/array/sparse_entries.hpp"
#include "formats/io/text.hpp"

namespace infimum::formats {
namespace {

std::string_view before_comment(std::string_view line) {
  return trim(line.substr(0, line.find('#')));
}

bool is_pair(std::string_view word) {
  const std::size_t colon = word.find_first_not_of("0123456789");
  return (colon > 0 && colon != kNone && word[colon] == ':') || word.starts_with("qid:");
}

/// Whether the line has a pair after a label, after a list of labels, or after none.
bool is_libsvm_row(std::string_view line) {
  const std::string_view first = take_word(line);
  const bool is_label = !std::isnan(parse_number(first.substr(0, first.find(','))));
  if (!is_label && !is_pair(first)) return false;
  // A time of day is no pair if it has seconds, or a separator after it.
  const std::string_view pair = take_word(line);
  return is_pair(pair) && std::ranges::count(pair, ':') == 1 && std::ranges::count(pair, ',') < 2 &&
         first.find_first_of("-/", first.find(',')) == kNone && pair.find(';') == kNone;
}

class LibsvmReader {
 public:
  LibsvmReader(LineReader& lines, const ArraySource& source) : lines_(lines), source_(source) {}

  Table read() {
    do {
      read_line();
    } while (lines_.next());
    // libsvm counts columns from 1, and scikit-learn by default from 0.
    const Index base = counts_from_zero_ ? 0 : 1;
    if (last_index_ < base) lines_.fail_at(0, "the libsvm file has no INDEX:VALUE pair");
    SparseEntries entries(source_, false);
    for (const auto& [row, index, value] : pairs_) entries.add(row, index - base, value);
    pairs_ = std::vector<SparseEntries::Entry>();
    Table table = entries.finish(static_cast<Index>(labels_.size()), last_index_ + 1 - base);
    table.response = std::move(labels_);
    return table;
  }

 private:
  void read_line() {
    std::string_view rest = before_comment(lines_.line());
    if (rest.empty()) {
      counts_from_zero_ |= lines_.line().find("indices are zero-based") != kNone;
      return;
    }
    const std::string_view label = take_word(rest);
    if (labels_.empty() && !std::isinf(parse_number(label)) && is_title(label, rest)) {
      lines_.warn("skipped as a title: " + quote(lines_.line()));
      return;
    }
    if (labels_.size() == kMaxCount) lines_.fail(fmt::format("more than {} rows", kMaxCount));
    if (is_pair(label)) lines_.fail("the libsvm row has no label before " + quote(label));
    labels_.push_back(number("label", label));
    indices_.clear();
    while (!rest.empty()) read_pair(take_word(rest));
    std::ranges::sort(indices_);
    if (const auto twice = std::ranges::adjacent_find(indices_); twice != indices_.end()) {
      lines_.fail(fmt::format("the libsvm row has index {} twice", *twice));
    }
  }

  static bool is_title(std::string_view first, std::string_view rest) {
    return !is_digit(first.back()) && first.back() != '.' && !is_keyword(first, "nan") &&
           !is_pair(take_word(rest));
  }

  [[nodiscard]] double number(std::string_view what, std::string_view text) const {
    const double value = parse_number(text);
    if (std::isfinite(value)) return value;
    lines_.fail(fmt::format(
        "the libsvm {} {} is not a finite number{}", what, quote(text),
        text.find(',') == kNone ? "" : "; decimal commas and lists of labels are not read"));
  }

  void read_pair(std::string_view word) {
    if (!is_pair(word)) lines_.fail(quote(word) + " is not INDEX:VALUE, which libsvm asks for");
    if (word.starts_with("qid:")) return;
    const std::size_t colon = word.find(':');
    const double index = parse_number(word.substr(0, colon));
    if (index >= kMaxCount || pairs_.size() == kMaxCount) {
      lines_.fail(
          fmt::format("{} is past the limit of {} columns or entries", quote(word), kMaxCount));
    }
    indices_.push_back(static_cast<Index>(index));
    pairs_.push_back({static_cast<Index>(labels_.size() - 1), indices_.back(),
                      number("value", word.substr(colon + 1))});
    last_index_ = std::max(last_index_, indices_.back());
    counts_from_zero_ |= index == 0;
  }

  LineReader& lines_;
  const ArraySource& source_;
  std::vector<double> labels_;
  std::vector<SparseEntries::Entry> pairs_;  ///< With the file's own indices.
  std::vector<Index> indices_;               ///< Of the current row.
  Index last_index_ = -1;
  bool counts_from_zero_ = false;
};

}  // namespace

bool is_libsvm(LineReader& lines) {
  // A row of zeros is a lone label, and says nothing of the format.
  constexpr std::size_t kMostLines = 1000;
  constexpr int kMostOtherLines = 5;
  std::deque<NumberedLine> sample;
  bool is_found = false;
  int others = 0;
  do {
    sample.push_back({lines.number(), std::string(lines.line())});
    const std::string_view line = before_comment(lines.line());
    is_found = is_libsvm_row(line);
    if (!line.empty() && std::isnan(parse_number(line))) ++others;
  } while (!is_found && others < kMostOtherLines && sample.size() < kMostLines && lines.next());
  lines.replay(std::move(sample));
  lines.next();
  return is_found;
}

Table read_libsvm(LineReader& lines, const ArraySource& source) {
  return LibsvmReader(lines, source).read();
}

}  // namespace infimum::formats
