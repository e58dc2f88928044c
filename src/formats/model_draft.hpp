#pragma once

#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/line_reader.hpp"
#include "formats/name_table.hpp"
#include "infimum/linear_program.hpp"

namespace infimum::formats {

/// A model while it is read, with the rules that MPS and LP files share. Entries may come in any
/// order and repeat. Faults are reported at `line`, or else at the reader's current one.
class ModelDraft {
 public:
  explicit ModelDraft(LineReader& lines) : lines_(lines) {}

  /// For the sense, offset, row bounds and names other than those of columns.
  [[nodiscard]] LinearProgram& lp() { return lp_; }
  [[nodiscard]] const NameTable& columns() const { return columns_; }

  /// The column of that name, which is added if it is new.
  Index column(std::string_view name);
  Index add_row(std::string_view name, double lower, double upper);
  void add_cost(Index col, double value);
  void add_entry(Index row, Index col, double value);

  void set_lower(Index col, double value, std::int64_t line);
  void set_upper(Index col, double value, std::int64_t line);
  void mark_integer(Index col) { lp_.integer[col] = true; }
  [[nodiscard]] bool has_bound(Index col) const { return has_lower_[col] || has_upper_[col]; }
  /// Fails unless a row may have these bounds.
  void check_row_bounds(double lower, double upper, std::int64_t line) const;

  /// Sums repeated entries, drops zeros, and frees the lower bound under a lone negative upper one.
  [[nodiscard]] LinearProgram finish() &&;

 private:
  /// The entries from `start` to the next run's start belong to `col`.
  struct Run {
    Index col;
    Index start;
  };

  void check_room(std::size_t count, std::string_view what) const;
  void check_name(std::string_view name) const;
  void apply_negative_uppers();
  void group_by_column();
  void merge_repeats();

  LineReader& lines_;
  LinearProgram lp_;
  NameTable columns_;
  std::vector<Run> runs_;
  std::vector<bool> has_lower_;
  std::vector<bool> has_upper_;
  std::vector<std::pair<Index, std::int64_t>> negative_uppers_;  ///< Column and line.
};

}  // namespace infimum::formats
