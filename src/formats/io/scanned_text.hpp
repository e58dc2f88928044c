// The part of reading a text that needs no knowledge of what came before, so that any thread can do
// it: finding lines and words, converting numbers, and hashing names.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace infimum::formats {

/// Never 0. A final colon is left out, so that a label has the hash of its name.
[[nodiscard]] std::uint32_t hash_of(std::string_view name);

struct Word {
  const char* data;
  std::uint32_t size;
  std::uint32_t hash;  ///< 0 for a number.
  double number;       ///< NaN unless the word is a decimal in its plainest form.

  [[nodiscard]] std::string_view text() const { return {data, size}; }
};

struct ScannedText {
  struct Line {
    std::uint32_t end;       ///< Where its line feed is.
    std::uint32_t word_end;  ///< The number of words up to there.
  };

  std::string text;
  /// None unless the text is ASCII, with no control characters but tabs, LF and CRLF.
  std::vector<Line> lines;
  std::vector<Word> words;

  void scan();
};

}  // namespace infimum::formats
