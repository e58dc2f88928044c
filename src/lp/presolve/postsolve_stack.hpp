// The record of what presolve did. Each step is a small change whose undoing turns an optimal
// basis of the model after it into one of the model before it; the rules are sequences of steps.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "infimum/lp_solution.hpp"
#include "lp/presolve/numbers.hpp"

namespace infimum::lp::presolve {

/// Which ends of an interval a step tightened.
struct Ends {
  bool lower;
  bool upper;
};

enum class StepKind : std::uint8_t {
  price_column,
  fix_column,
  bound_from_row,
  force_row,
  make_equality,
  substitute,
  absorb_slack,
  yield_row,
  merge_rows,
  merge_columns,
  add_equality,
};

// Dropping a redundant row needs no step: every row starts out basic, with a zero dual.

/// No change: asks for the reduced cost of a column that remains. Terms: the column.
struct PriceColumn {
  static constexpr StepKind kKind = StepKind::price_column;
  Index col;
  Index terms;
  double cost;
};

/// Terms: the column. The status `basic` stands for equal bounds, where the dual picks the side.
struct FixColumn {
  static constexpr StepKind kKind = StepKind::fix_column;
  Index col;
  Index terms;
  double cost;
  double value;
  BasisStatus status;
};

/// A row with one entry became bounds on its column.
struct BoundFromRow {
  static constexpr StepKind kKind = StepKind::bound_from_row;
  Index row;
  Index col;
  double coefficient;
  Ends tightened;
};

/// The row's activity can only be at its end in `direction`. Terms: the row.
struct ForceRow {
  static constexpr StepKind kKind = StepKind::force_row;
  Index row;
  Index terms;
  double direction;
};

/// The row was held at one side. With `basic`, it was an equality and the dual picks the side.
struct MakeEquality {
  static constexpr StepKind kKind = StepKind::make_equality;
  Index row;
  BasisStatus side;
};

/// The equality `row` was solved for `col`, and took over its bounds.
/// Terms: the rest of the row, then the rest of the column.
struct Substitute {
  static constexpr StepKind kKind = StepKind::substitute;
  Index row;
  Index col;
  Index row_terms;
  Index col_terms;
  double pivot;
  double side;
  double cost;
  Interval bounds;
};

/// A column with no cost and one entry widened its row's sides. Terms: the rest of the row.
struct AbsorbSlack {
  static constexpr StepKind kKind = StepKind::absorb_slack;
  Index row;
  Index col;
  Index terms;
  double coefficient;
  Interval sides;
  Interval bounds;
};

/// The row was dropped because `col` can always move to meet it. Terms: the rest of the row.
struct YieldRow {
  static constexpr StepKind kKind = StepKind::yield_row;
  Index row;
  Index col;
  Index terms;
  double coefficient;
  Interval sides;
};

/// Row `dropped`, which is `ratio` times row `kept`, passed on its sides.
struct MergeRows {
  static constexpr StepKind kKind = StepKind::merge_rows;
  Index kept;
  Index dropped;
  double ratio;
  Ends tightened;
};

/// Column `kept` now stands for kept + ratio × dropped.
struct MergeColumns {
  static constexpr StepKind kKind = StepKind::merge_columns;
  Index kept;
  Index dropped;
  double ratio;
  Interval kept_bounds;
  Interval dropped_bounds;
};

/// Row `target` gained `multiple` times the equality `row`. If that equality is basic, this is the
/// one step whose undoing may leave a basis that is not optimal.
struct AddEquality {
  static constexpr StepKind kKind = StepKind::add_equality;
  Index row;
  Index target;
  double multiple;
};

struct [[gnu::packed, gnu::aligned(4)]] StackTerm {
  Index index;
  double value;
};

/// Steps of all kinds in one array, and their terms in another, to be read backwards.
class PostsolveStack {
 public:
  void reserve(std::size_t steps, std::size_t terms) {
    bytes_.reserve(steps * sizeof(Substitute));
    terms_.reserve(terms);
  }
  void push_term(Index index, double value) { terms_.push_back({index, value}); }
  template <class Step>
  void push(const Step& step) {
    const auto bytes = std::as_bytes(std::span(&step, 1));
    bytes_.insert(bytes_.end(), bytes.begin(), bytes.end());
    bytes_.push_back(static_cast<std::byte>(Step::kKind));
  }

  class Reader {
   public:
    explicit Reader(const PostsolveStack& stack)
        : stack_(stack), byte_(stack.bytes_.size()), term_(stack.terms_.size()) {}

    [[nodiscard]] bool done() const { return byte_ == 0; }
    StepKind kind() { return static_cast<StepKind>(stack_.bytes_[--byte_]); }
    template <class Step>
    Step step() {
      Step step;
      byte_ -= sizeof(Step);
      std::memcpy(&step, &stack_.bytes_[byte_], sizeof(Step));
      return step;
    }
    std::span<const StackTerm> terms(Index count) {
      term_ -= count;
      return std::span(stack_.terms_).subspan(term_, count);
    }

   private:
    const PostsolveStack& stack_;
    std::size_t byte_;
    std::size_t term_;
  };

 private:
  std::vector<std::byte> bytes_;
  std::vector<StackTerm> terms_;
};

}  // namespace infimum::lp::presolve
