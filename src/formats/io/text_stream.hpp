#pragma once

#include <cstdint>
#include <streambuf>
#include <string>
#include <utility>

#include "formats/io/input_file.hpp"
#include "formats/io/text.hpp"

namespace infimum::formats {

/// A file for a parser that reads by characters, and has no count of lines.
class TextStream : public std::streambuf {
 public:
  explicit TextStream(const std::filesystem::path& path) : input_(path) {}
  explicit TextStream(InputFile input) : input_(std::move(input)) {}

  [[nodiscard]] const std::string& name() const { return input_.name(); }
  /// The line of the last character read. Each call counts on from the one before.
  std::int64_t line() {
    const auto read = static_cast<std::size_t>(std::max<std::ptrdiff_t>(gptr() - eback() - 1, 0));
    count_lines_to(read);
    return line_;
  }

 private:
  /// Makes what the parser sees of a piece of the file. It must keep the line breaks.
  virtual void load(std::string_view text, std::string& piece) { piece = text; }

  void count_lines_to(std::size_t end) {
    if (end <= counted_) return;
    line_ += std::count(piece_.data() + counted_, piece_.data() + end, '\n');
    counted_ = end;
  }

  int_type underflow() override {
    count_lines_to(piece_.size());
    counted_ = 0;
    load(input_.read(), piece_);
    setg(piece_.data(), piece_.data(), piece_.data() + piece_.size());
    return piece_.empty() ? traits_type::eof() : traits_type::to_int_type(piece_.front());
  }

  InputFile input_;
  std::string piece_;
  std::size_t counted_ = 0;
  std::int64_t line_ = 1;
};

/// From the last token and the message of the JSON parser.
inline std::string describe_json_error(const std::string& token, std::string_view message) {
  constexpr std::size_t kShown = 40;
  if (message.find("end of input;") != kNone)
    return "the JSON ends early; the file may be truncated";
  return "invalid JSON at " + quote(token.substr(std::max(token.size(), kShown) - kShown));
}

}  // namespace infimum::formats
