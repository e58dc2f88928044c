// An LP file declares no columns, so a slip of the pen makes a new one instead of an error.
#pragma once

#include <cstdint>
#include <vector>

#include "formats/io/line_reader.hpp"
#include "formats/lp/name_table.hpp"

namespace infimum::formats {

/// Finds the columns that the writer of the file may not have meant.
class LpAmbiguities {
 public:
  /// Columns are numbered as they are met. A term is in the objective or a row.
  void note(Index col, std::int64_t line, bool is_term) {
    if (col == std::ssize(first_lines_)) {
      first_lines_.push_back(line);
      has_term_.push_back(is_term);
    } else if (is_term && has_strays_) {
      has_term_[col] = true;
    }
    has_strays_ = has_strays_ || !is_term;
  }

  /// Warns of names that look like arithmetic, and of columns without a term.
  void warn(const NameTable& columns, LineReader& lines) const;

 private:
  std::vector<std::int64_t> first_lines_;
  std::vector<bool> has_term_;
  bool has_strays_ = false;  ///< False only if every column has a term.
};

}  // namespace infimum::formats
