#pragma once

#include <optional>
#include <vector>

#include "infimum/linear_program.hpp"
#include "infimum/lp_solution.hpp"
#include "lp/exact/effort.hpp"
#include "lp/exact/fractions.hpp"

namespace infimum::lp::exact {

/// Compressed sparse columns of whole numbers, none of them zero.
struct IntegerMatrix {
  Index rows = 0;
  std::vector<Index> start{0};
  std::vector<Index> index;
  std::vector<Integer> value;

  [[nodiscard]] Index cols() const { return static_cast<Index>(start.size()) - 1; }
  /// by_row -= column j × factor.
  void subtract_column(Index j, const Fraction& factor, std::vector<Fraction>& by_row,
                       Effort& effort) const;
  /// total -= column j · by_row.
  void subtract_dot(Index j, const std::vector<Fraction>& by_row, Fraction& total,
                    Effort& effort) const;
};

/// Empty if infinite.
using Bound = std::optional<Fraction>;

/// The model as written: minimise cost·v + offset with R [A -I] v = 0 and bounds on v. The
/// variables are the columns and then the rows' activities, and the diagonal R makes each row
/// whole.
struct Program {
  /// For a model that has passed validate().
  explicit Program(const LinearProgram& lp);

  [[nodiscard]] Index variables() const { return cols + rows; }
  /// R[i], which the dual of row i must be multiplied by to give the user's.
  [[nodiscard]] Integer row_factor(Index i) const { return -matrix.value[matrix.start[cols + i]]; }
  /// Whether some lower bound is above its upper bound.
  [[nodiscard]] bool has_crossed_bounds() const;

  Index rows;
  Index cols;
  int sense;  ///< -1 if the user maximises, and the costs are negated.
  Fraction offset;
  std::vector<Fraction> cost;
  std::vector<Bound> lower;
  std::vector<Bound> upper;
  IntegerMatrix matrix;
};

/// A claim about a Program. Only what the status calls for is filled.
struct Answer {
  Status status = Status::numerical_trouble;
  FractionVector point;  ///< By variable; only the columns count.
  FractionVector duals;  ///< By row of R [A -I]: optimal duals, or the Farkas ray.
  FractionVector ray;    ///< By variable; only the columns count.
  Basis basis;
};

}  // namespace infimum::lp::exact
