#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "formats/io/line_reader.hpp"

namespace infimum::formats {

/// Where the subscript that opens at `text[at]` closes, as in x[a-b] or x(-1); `at` if there is
/// none. A subscript may hold what would otherwise end the name or begin a comment.
[[nodiscard]] std::size_t subscript_end(std::string_view text, std::size_t at);

/// Takes the comments out of the lines of an LP file. \ and, after a blank, // run to the end of
/// the line; \* ... *\ may end before that; /* ... */ may span lines.
class LpComments {
 public:
  /// `line` with a blank for each comment, valid until the next call and while `line` is.
  [[nodiscard]] std::string_view strip(std::string_view line, std::int64_t number);
  /// Where the /* that is still open began, or 0.
  [[nodiscard]] std::int64_t open_since() const { return open_since_; }
  /// For the end of the file.
  void require_closed(const LineReader& lines) const {
    if (open_since_ > 0) lines.fail_at(open_since_, "the comment that /* opens here has no */");
  }

 private:
  std::string kept_;
  std::int64_t open_since_ = 0;
};

}  // namespace infimum::formats
