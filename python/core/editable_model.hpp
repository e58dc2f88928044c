#pragma once

#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "infimum/lp_solve.hpp"

namespace infimum::python {

/// A linear program and its last basis. Edits to the matrix wait, so that each takes constant time.
/// An index out of range throws std::out_of_range, and changes nothing.
class EditableModel {
 public:
  explicit EditableModel(LinearProgram lp = {}) : lp_(std::move(lp)) {}

  [[nodiscard]] Index rows() const { return static_cast<Index>(lp_.row_lower.size()); }
  [[nodiscard]] Index cols() const { return static_cast<Index>(lp_.cost.size()); }
  /// With its matrix up to date.
  [[nodiscard]] const LinearProgram& program();
  /// For all but the matrix and the sizes.
  [[nodiscard]] LinearProgram& fields() { return lp_; }

  void add_columns(std::span<const double> cost, std::span<const double> lower,
                   std::span<const double> upper, const std::vector<std::string>& names);
  void add_rows(std::span<const double> lower, std::span<const double> upper,
                const std::vector<std::string>& names);
  /// Sets the entries of `block`, whose corner goes to this row and column.
  void set_block(Index row, Index col, SparseMatrix block);
  void set_entry(Index row, Index col, double value);
  /// Those that follow move up.
  void remove(std::span<const Index> rows, std::span<const Index> cols);

  Basis basis;

 private:
  struct Edit {
    Index row;
    Index col;
    double value;
  };

  /// Drops the overrides of explicit zeros that are edited, and returns the places of the others.
  std::set<std::pair<Index, Index>> settle_vanishing_entries();

  LinearProgram lp_;
  std::vector<Edit> edits_;
};

/// Returns `index`, or throws std::out_of_range.
Index checked_index(Index index, Index count, const char* noun);

}  // namespace infimum::python
