#include "formats/big_matrix/row_layout.hpp"

#include <fmt/core.h>

namespace infimum::formats {

void RowLayout::add_line(std::int64_t count) {
  if (line_count_++ == 0) {
    first_line_ = lines_.number();
    first_count_ = last_count_ = count;
  }
  if (first_count_ == cols_ && count != cols_) fail_ragged(lines_.number(), count);
  if (cols_ == 0) fail_surplus();
  is_even_ = is_even_ && last_count_ == first_count_ && count <= first_count_;
  keeps_rows_apart_ = keeps_rows_apart_ && entries_ % cols_ + count <= cols_;
  if (!is_even_ && !keeps_rows_apart_) fail_ragged(first_line_, first_count_);
  last_count_ = count;
  entries_ += count;
  if (entries_ <= rows_ * cols_) return;
  if (first_count_ > 1 && first_count_ != cols_) fail_ragged(first_line_, first_count_);
  fail_surplus();
}

void RowLayout::finish() const {
  const bool is_wrapped = line_count_ > 0 && first_count_ != cols_;
  if (is_wrapped && line_count_ == rows_) fail_ragged(first_line_, first_count_);
  if (entries_ < rows_ * cols_) {
    lines_.fail(fmt::format("the file ends after {} of the {} entries of a {} x {} matrix",
                            entries_, rows_ * cols_, rows_, cols_));
  }
  if (is_wrapped && rows_ > 1 && cols_ > 1 && first_count_ == rows_ && line_count_ == cols_) {
    lines_.fail_at(first_line_, fmt::format("there are {0} lines of {1} entries, but the header "
                                            "says {1} rows and {0} columns",
                                            cols_, rows_));
  }
}

void RowLayout::fail_surplus() const {
  lines_.fail(
      fmt::format("more entries than the {} of a {} x {} matrix", rows_ * cols_, rows_, cols_));
}

void RowLayout::fail_ragged(std::int64_t line, std::int64_t count) const {
  lines_.fail_at(line, fmt::format("the row has {} entr{}, but the header says {} column{}", count,
                                   count == 1 ? "y" : "ies", cols_, cols_ == 1 ? "" : "s"));
}

}  // namespace infimum::formats
