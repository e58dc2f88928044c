#include "formats/ampl/nl_source.hpp"

#include <fmt/core.h>

#include <cstring>

#include "formats/io/text.hpp"
#include "infimum/error.hpp"

namespace infimum::formats {
namespace {

bool is_line_end(char letter) {
  return letter == '\n' || letter == '\r';
}

}  // namespace

NlSource::NlSource(InputFile input) : file_(input.name()) {
  for (std::string_view piece = input.read(); !piece.empty(); piece = input.read()) text_ += piece;
}

void NlSource::fail(const std::string& cause) const {
  if (is_binary_) throw InputError(file_, 0, fmt::format("at byte {}: {}", at_, cause));
  const std::string_view done = std::string_view(text_).substr(0, at_);
  throw InputError(
      file_, 1 + std::max(std::ranges::count(done, '\n'), std::ranges::count(done, '\r')), cause);
}

std::vector<double> NlSource::header_line(std::size_t least, std::size_t size) {
  std::vector<double> numbers;
  while (numbers.empty() && at_ < text_.size()) {
    const std::size_t end = std::min(text_.find_first_of("\r\n", at_), text_.size());
    std::string_view line = std::string_view(text_).substr(at_, end - at_);
    line = line.substr(0, line.find('#'));
    for (std::string_view item = take_word(line); !item.empty(); item = take_word(line)) {
      if (!std::isfinite(numbers.emplace_back(parse_number(item))))
        fail("expected a number of the .nl header, but found " + quote(item));
    }
    if (!numbers.empty() && numbers.size() < least)
      fail(fmt::format("this line of the .nl header needs {} numbers", least));
    at_ = std::min(end + (text_.compare(end, 2, "\r\n") == 0 ? 2 : 1), text_.size());
    if (least == 0) break;
  }
  if (numbers.size() < least) fail("the file ends within its header");
  numbers.resize(std::max(numbers.size(), size));
  return numbers;
}

void NlSource::skip_blanks() {
  for (bool is_comment = false; !is_binary_ && at_ < text_.size(); ++at_) {
    is_comment = text_[at_] == '#' || (is_comment && !is_line_end(text_[at_]));
    if (!is_comment && !is_blank(text_[at_])) return;
  }
}

bool NlSource::at_end() {
  skip_blanks();
  return at_ == text_.size();
}

std::string_view NlSource::take(std::size_t bytes) {
  if (text_.size() - at_ < bytes) fail("the file ends too soon");
  at_ += bytes;
  return std::string_view(text_).substr(at_ - bytes, bytes);
}

template <class Value>
Value NlSource::load() {
  Value value{};
  std::memcpy(&value, take(sizeof value).data(), sizeof value);
  return value;
}

/// A last word without a line end may have been cut short.
std::string_view NlSource::word() {
  skip_blanks();
  std::size_t end = at_;
  while (end < text_.size() && !is_blank(text_[end]) && text_[end] != '#') ++end;
  if (end == text_.size()) fail("the file ends too soon, or lacks its last line end");
  return take(end - at_);
}

char NlSource::letter() {
  skip_blanks();
  return take(1).front();
}

double NlSource::real() {
  const std::string_view text = is_binary_ ? "NaN" : word();
  const double value = is_binary_ ? load<double>() : parse_number(text);
  if (std::isnan(value)) fail("expected a number, but found " + quote(text));
  return value;
}

std::int64_t NlSource::integer(std::size_t bytes) {
  if (is_binary_) return bytes == 2 ? load<std::int16_t>() : load<std::int32_t>();
  const double value = real();
  if (value != std::floor(value) || std::abs(value) > 1e15)
    fail("expected a whole number, but found " + format_number(value));
  return static_cast<std::int64_t>(value);
}

Index NlSource::index(std::int64_t end, std::string_view what) {
  const std::int64_t value = integer();
  if (value < 0 || value >= end)
    fail(fmt::format("{} is {}, but must be at least 0 and below {}", what, value, end));
  return static_cast<Index>(value);
}

std::string_view NlSource::name() {
  return is_binary_ ? take(index(std::ssize(text_), "the length of a name")) : word();
}

}  // namespace infimum::formats
