#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/line_reader.hpp"
#include "formats/lp/decimals.hpp"
#include "formats/lp/name_table.hpp"
#include "infimum/lp_builder.hpp"

namespace infimum::formats {

/// Adds to the builder the rules that MPS and LP files share, and numbers as they are written.
/// Entries may come in any order and repeat. Faults are reported at `line`, or else at the reader's
/// current one.
class ModelAssembler final : private LpBuilder {
 public:
  using Place = ExactNumber::Place;

  ModelAssembler(LineReader& lines, bool exact) : lines_(lines), decimals_(lines, exact) {}

  /// For the sense and names other than those of columns. Numbers change only through put().
  [[nodiscard]] LinearProgram& lp() { return mutable_fields(); }
  [[nodiscard]] const NameTable& columns() const { return columns_; }
  [[nodiscard]] Decimals& decimals() { return decimals_; }

  /// `at` is the row or the column, and 0 for the offset. Entries have no such place.
  [[nodiscard]] Decimal get(Place place, Index at) {
    const std::vector<std::int64_t>& fractions = fractions_of(place);
    return {doubles_of(place)[at], at < std::ssize(fractions) ? fractions[at] : 0};
  }
  void put(Place place, Index at, Decimal number) {
    doubles_of(place)[at] = number.rounded;
    std::vector<std::int64_t>& fractions = fractions_of(place);
    if (at < std::ssize(fractions)) {
      fractions[at] = number.fraction;
    } else if (number.fraction != 0) {
      fractions.resize(at);
      fractions.push_back(number.fraction);
    }
  }

  /// The column of that name, which is added if it is new.
  Index column(Name name);
  Index add_row(std::string_view name, double lower, double upper);
  void add_cost(Index col, Decimal value);
  void add_entry(Index row, Index col, Decimal value);

  void set_lower(Index col, Decimal value, std::int64_t line);
  void set_upper(Index col, Decimal value, std::int64_t line);
  void mark_integer(Index col) { lp().integer[col] = true; }
  [[nodiscard]] bool has_bound(Index col) const { return has_lower_[col] || has_upper_[col]; }
  /// Fails unless a row may have the bounds that this one has.
  void check_row_bounds(Index row, std::int64_t line) const;

  /// Warns of each column with a negative upper bound and no lower bound so far. By the custom of
  /// MPS that frees the lower bound; in an LP file it stays 0.
  void settle_negative_uppers(bool frees_lower);

  /// Sums repeated entries and drops zeros.
  [[nodiscard]] LinearProgram finish() &&;

 private:
  double* doubles_of(Place place) {
    LinearProgram& model = lp();
    if (place == Place::cost) return model.cost.data();
    if (place == Place::col_lower) return model.col_lower.data();
    if (place == Place::col_upper) return model.col_upper.data();
    if (place == Place::row_lower) return model.row_lower.data();
    return place == Place::row_upper ? model.row_upper.data() : &model.offset;
  }
  std::vector<std::int64_t>& fractions_of(Place place) {
    return fractions_[static_cast<std::size_t>(place)];
  }
  void check_room(std::size_t count, std::string_view what) const;
  void check_name(std::string_view name) const;
  void sum_repeats();
  void list_exact_numbers();

  LineReader& lines_;
  Decimals decimals_;
  /// Decimal::fraction for the numbers of each place, up to the last that has one.
  std::array<std::vector<std::int64_t>, static_cast<std::size_t>(Place::entry)> fractions_;
  NameTable columns_;
  /// In an exact reading, the matrix holds positions in this list until finish().
  std::vector<Decimal> entries_;
  std::size_t entry_count_ = 0;
  std::vector<bool> has_lower_;
  std::vector<bool> has_upper_;
  std::vector<std::pair<Index, std::int64_t>> negative_uppers_;  ///< Column and line.
};

}  // namespace infimum::formats
