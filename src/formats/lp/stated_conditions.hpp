// Files state a semi-continuous column's bounds, and an indicator's row, as if they always held.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "formats/io/line_reader.hpp"
#include "infimum/linear_program.hpp"

namespace infimum::formats {

/// What a reader has met. It is applied once all bounds are known.
class StatedConditions {
 public:
  explicit StatedConditions(LineReader& lines) : lines_(lines) {}

  void add_semicontinuous(Index col) { semicontinuous_.push_back(col); }
  void add_indicator(Index row, Index col, double value);
  void begin_set(int type) { sets_.push_back({type, lines_.number(), {}}); }
  /// The weights give the order. NaN stands for the member's place in the file.
  void add_member(Index col, double weight);
  void apply(LinearProgram& lp);

 private:
  struct Set {
    int type;
    std::int64_t line;
    std::vector<std::pair<double, Index>> members;
  };

  LineReader& lines_;
  std::vector<Index> semicontinuous_;
  std::vector<Indicator> indicators_;
  std::vector<Set> sets_;
};

/// The model as a writer states it. Throws InputError for a row that has two sets of bounds.
[[nodiscard]] LinearProgram as_stated(LinearProgram lp);

}  // namespace infimum::formats
