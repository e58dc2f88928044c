#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "infimum/linear_program.hpp"

namespace infimum {

struct Term {
  Index col;
  double coefficient;
};

/// Builds and edits a linear program. An edit takes time in proportion to what it is given, except
/// that remove() rewrites the matrix. Numbers are judged by validate(), not here.
///
/// Unless said otherwise, a row or column that does not exist throws std::out_of_range. An edit
/// that throws changes nothing.
class LpBuilder {
 public:
  explicit LpBuilder(Sense sense = Sense::minimize);
  /// Goes on from `lp`. Throws InputError unless that is valid.
  explicit LpBuilder(LinearProgram lp);
  LpBuilder(const LpBuilder&) = default;
  LpBuilder(LpBuilder&&) = default;
  LpBuilder& operator=(const LpBuilder&) = default;
  LpBuilder& operator=(LpBuilder&&) = default;
  virtual ~LpBuilder() = default;

  [[nodiscard]] Index rows() const { return lp_.rows(); }
  [[nodiscard]] Index cols() const { return lp_.cols(); }
  /// The model as it stands. Brings the matrix up to date, which takes one pass after its edits.
  [[nodiscard]] const LinearProgram& program();
  /// The model without that pass: everything but the entries of its matrix is up to date.
  [[nodiscard]] const LinearProgram& fields() const { return lp_; }
  /// A copy of program().
  [[nodiscard]] LinearProgram build() const;

  Index add_column(double cost, double lower = 0, double upper = kInfinity, std::string name = {});
  /// Terms of one column are summed. Throws InputError for a column that does not exist.
  Index add_row(double lower, const std::vector<Term>& terms, double upper, std::string name = {});
  /// These add empty rows and columns, for set_block() to fill. Lengths that differ throw
  /// InputError; `names` may be empty.
  void add_columns(std::span<const double> cost, std::span<const double> lower,
                   std::span<const double> upper, const std::vector<std::string>& names = {});
  void add_rows(std::span<const double> lower, std::span<const double> upper,
                const std::vector<std::string>& names = {});
  /// The rows and columns that follow move up.
  void remove(std::span<const Index> rows, std::span<const Index> cols);

  void set_sense(Sense sense);
  void set_offset(double offset) { lp_.offset = offset; }
  void set_cost(Index col, double cost);
  void set_column_bounds(Index col, double lower, double upper);
  void set_row_bounds(Index row, double lower, double upper);
  void set_integer(Index col, bool is_integer = true);
  /// The column may then be 0 as well as within its present bounds.
  void make_semicontinuous(Index col);
  /// The row's present bounds then hold only if the binary column has this value.
  void make_indicator(Index row, Index col, bool value = true);
  void add_ordered_set(OrderedSet set);
  /// A value of 0 removes the entry.
  void set_entry(Index row, Index col, double value);
  /// Sets the entries of `block`, whose corner goes to this row and column.
  void set_block(Index row, Index col, SparseMatrix block);

 protected:
  // These are called after each edit. A variable is a column, or cols() plus a row.
  virtual void on_cost(Index /*col*/) {}
  virtual void on_bounds(Index /*variable*/) {}
  /// The sense, the sizes or the entries have changed.
  virtual void on_reshape() {}
  /// Follows on_reshape(), with the new number of each old row and column, or -1.
  virtual void on_remove(const std::vector<Index>& /*rows*/, const std::vector<Index>& /*cols*/) {}

  /// For edits that keep the sizes, and that need not be announced.
  [[nodiscard]] LinearProgram& mutable_fields() { return lp_; }
  /// Moves the waiting entries into the matrix. Two at one place become combine(earlier, later).
  void merge_entries(const std::function<double(double, double)>& combine);
  /// Keeps only those zeros that stand for an exact number.
  void drop_zeros();

 private:
  /// The waiting entries from `start` to the next run's start belong to `col`.
  struct Run {
    Index col;
    Index start;
  };

  void append_entry(Index row, Index col, double value);
  void group_by_column();
  void forget_edited_zeros();

  LinearProgram lp_;
  std::vector<Run> runs_;
  std::vector<Index> waiting_rows_;
  std::vector<double> waiting_values_;
};

}  // namespace infimum
