#pragma once

#include <limits>
#include <string>
#include <vector>

#include "infimum/sparse_matrix.hpp"

namespace infimum {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
/// A bound of this magnitude or more is infinite.
inline constexpr double kInfiniteBound = 1e20;

enum class Sense { minimize, maximize };

/// A double of a LinearProgram stands for its shortest decimal, as 0.1 does for 1/10, unless one of
/// these overrides it. An override holds only while the model has `rounded` at its place, so an
/// edit voids it. Where two name one place, the later wins.
struct ExactNumber {
  enum class Place { offset, cost, col_lower, col_upper, row_lower, row_upper, entry };

  Place place;
  Index row = 0;  ///< Of a row's bound or an entry.
  Index col = 0;  ///< Of a cost, a column's bound or an entry.
  double rounded = 0;
  std::string value;  ///< "p/q" or "p".

  bool operator==(const ExactNumber&) const = default;
};

/// The column is either 0 or within these bounds. Its own bounds hold as well, and so must allow 0.
struct Semicontinuous {
  Index col = 0;
  double lower = 0;
  double upper = kInfinity;

  bool operator==(const Semicontinuous&) const = default;
};

/// A special ordered set. With type 1, at most one of its columns is nonzero. With type 2, at most
/// two are, and they are neighbours in the list.
struct OrderedSet {
  int type = 1;
  std::vector<Index> cols;

  bool operator==(const OrderedSet&) const = default;
};

/// The row is within these bounds if the binary column has this value. Its own bounds always hold,
/// and are usually infinite.
struct Indicator {
  Index row = 0;
  Index col = 0;
  bool value = true;
  double lower = -kInfinity;
  double upper = kInfinity;

  bool operator==(const Indicator&) const = default;
};

/// Minimise or maximise cost·x + offset
/// subject to row_lower <= matrix x <= row_upper and col_lower <= x <= col_upper.
/// That is the *relaxation*, which the integer marks and the last three lists restrict further.
struct LinearProgram {
  Sense sense = Sense::minimize;
  double offset = 0;
  std::vector<double> cost;
  std::vector<double> col_lower;
  std::vector<double> col_upper;
  std::vector<double> row_lower;
  std::vector<double> row_upper;
  SparseMatrix matrix;

  std::string name;
  std::string objective_name;
  std::vector<std::string> col_names;  ///< Empty, or one for each column.
  std::vector<std::string> row_names;  ///< Empty, or one for each row.
  std::vector<bool> integer;           ///< Empty, or one for each column; see LpOptions::relax.
  std::vector<ExactNumber> exact_numbers;
  std::vector<Semicontinuous> semicontinuous;
  std::vector<OrderedSet> ordered_sets;
  std::vector<Indicator> indicators;

  [[nodiscard]] Index rows() const { return matrix.rows; }
  [[nodiscard]] Index cols() const { return matrix.cols; }
  /// The stored name, or "C1", "C2", ... and "R1", "R2", ... for a model without names.
  [[nodiscard]] std::string col_name(Index col) const;
  [[nodiscard]] std::string row_name(Index row) const;

  bool operator==(const LinearProgram&) const = default;
};

/// Throws InputError, naming the culprit, for sizes that disagree, NaN, an infinite coefficient,
/// an index out of range, a repeated entry, or a bound that is infinite on the wrong side.
/// A lower bound above its upper bound is valid: such a model is infeasible.
void validate(const LinearProgram& lp);

}  // namespace infimum
