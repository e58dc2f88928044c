#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "formats/io/input_file.hpp"
#include "infimum/sparse_matrix.hpp"

namespace infimum::formats {

/// The tokens of an .nl file. Its header is always text. The rest is text with comments after '#',
/// or else bytes, 32-bit integers and doubles in this machine's order. Failures are InputErrors.
class NlSource {
 public:
  explicit NlSource(InputFile input);

  /// The numbers on the next line of the header, with zeros added up to `size`.
  std::vector<double> header_line(std::size_t least, std::size_t size);
  void begin_binary() { is_binary_ = true; }

  [[nodiscard]] bool at_end();
  char letter();
  /// From 0 to `end` - 1.
  Index index(std::int64_t end, std::string_view what);
  /// In a binary file it has this many bytes, 2 or 4.
  std::int64_t integer(std::size_t bytes = 4);
  double real();
  std::string_view name();

  /// No file holds more items than it has bytes.
  [[nodiscard]] std::size_t size() const { return text_.size(); }
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  void skip_blanks();
  std::string_view word();
  std::string_view take(std::size_t bytes);
  template <class Value>
  Value load();

  std::string file_;
  std::string text_;
  std::size_t at_ = 0;
  bool is_binary_ = false;
};

}  // namespace infimum::formats
